// Draws textured triangles that cut through each other, shows them in a window and saves them as picture.png.

#include <SDL3/SDL.h>
#include <d3d11.h>

#include <cstdlib>
#include <vector>

constexpr UINT SIDE = 256;
constexpr DXGI_FORMAT FORMAT = DXGI_FORMAT_R8G8B8A8_UNORM;

static ID3D11Device *device;
static ID3D11DeviceContext *context;

static void require(bool holds, const char *what) {
    if (!holds) {
        SDL_Log("%s failed. %s", what, SDL_GetError());
        std::exit(1);
    }
}

#define CHECK(call) require(SUCCEEDED(call), #call)

static D3D11_TEXTURE2D_DESC square(UINT side, DXGI_FORMAT format, UINT bindings) {
    return {.Width = side, .Height = side, .MipLevels = 1, .ArraySize = 1, .Format = format, .SampleDesc = {1, 0},
            .BindFlags = bindings};
}

static void bind_shaders() {
    size_t size;
    void *code = SDL_LoadFile("corner.dxbc", &size);
    ID3D11VertexShader *corner;
    CHECK(device->CreateVertexShader(code, size, nullptr, &corner));
    context->VSSetShader(corner, nullptr, 0);

    code = SDL_LoadFile("paint.dxbc", &size);
    ID3D11PixelShader *paint;
    CHECK(device->CreatePixelShader(code, size, nullptr, &paint));
    context->PSSetShader(paint, nullptr, 0);
}

static void bind_pattern() {
    constexpr UINT side = 16;
    std::vector<SDL_Color> texels;
    for (UINT y = 0; y < side; y++) {
        for (UINT x = 0; x < side; x++) {
            texels.push_back({Uint8(16 * x), Uint8(16 * y), Uint8((x / 2 + y / 2) % 2 * 255), 255});
        }
    }
    D3D11_TEXTURE2D_DESC description = square(side, FORMAT, D3D11_BIND_SHADER_RESOURCE);
    D3D11_SUBRESOURCE_DATA contents = {texels.data(), side * sizeof(SDL_Color), 0};
    ID3D11Texture2D *pattern;
    CHECK(device->CreateTexture2D(&description, &contents, &pattern));
    ID3D11ShaderResourceView *view;
    CHECK(device->CreateShaderResourceView(pattern, nullptr, &view));
    context->PSSetShaderResources(0, 1, &view);
}

static void clear_and_bind_targets(ID3D11Texture2D *picture) {
    ID3D11RenderTargetView *color_view;
    CHECK(device->CreateRenderTargetView(picture, nullptr, &color_view));
    const float night[] = {0.1f, 0.1f, 0.2f, 1};
    context->ClearRenderTargetView(color_view, night);

    D3D11_TEXTURE2D_DESC description = square(SIDE, DXGI_FORMAT_D24_UNORM_S8_UINT, D3D11_BIND_DEPTH_STENCIL);
    ID3D11Texture2D *depth;
    CHECK(device->CreateTexture2D(&description, nullptr, &depth));
    ID3D11DepthStencilView *depth_view;
    CHECK(device->CreateDepthStencilView(depth, nullptr, &depth_view));
    context->ClearDepthStencilView(depth_view, D3D11_CLEAR_DEPTH, 1, 0);

    context->OMSetRenderTargets(1, &color_view, depth_view);
    D3D11_VIEWPORT whole = {0, 0, SIDE, SIDE, 0, 1};
    context->RSSetViewports(1, &whole);
}

static void save(ID3D11Texture2D *picture) {
    D3D11_TEXTURE2D_DESC description = square(SIDE, FORMAT, 0);
    description.Usage = D3D11_USAGE_STAGING;
    description.CPUAccessFlags = D3D11_CPU_ACCESS_READ;
    ID3D11Texture2D *copy;
    CHECK(device->CreateTexture2D(&description, nullptr, &copy));
    context->CopyResource(copy, picture);
    D3D11_MAPPED_SUBRESOURCE pixels;
    CHECK(context->Map(copy, 0, D3D11_MAP_READ, 0, &pixels));
    SDL_Surface *surface = SDL_CreateSurfaceFrom(SIDE, SIDE, SDL_PIXELFORMAT_RGBA32, pixels.pData, pixels.RowPitch);
    require(SDL_SavePNG(surface, "picture.png"), "Saving");
    context->Unmap(copy, 0);
}

int main() {
    require(SDL_Init(SDL_INIT_VIDEO), "Starting SDL");
    SDL_Window *window = SDL_CreateWindow("Fan", SIDE, SIDE, SDL_WINDOW_VULKAN);
    require(window, "Opening a window");
    DXGI_SWAP_CHAIN_DESC description = {
        .BufferDesc = {.Width = SIDE, .Height = SIDE, .Format = FORMAT}, .SampleDesc = {1, 0},
        .BufferUsage = DXGI_USAGE_RENDER_TARGET_OUTPUT, .BufferCount = 2, .OutputWindow = window, .Windowed = TRUE,
        .SwapEffect = DXGI_SWAP_EFFECT_FLIP_DISCARD};
    D3D_FEATURE_LEVEL level = D3D_FEATURE_LEVEL_11_0;
    IDXGISwapChain *swapchain;
    CHECK(D3D11CreateDeviceAndSwapChain(nullptr, D3D_DRIVER_TYPE_HARDWARE, nullptr, 0, &level, 1, D3D11_SDK_VERSION,
                                        &description, &swapchain, &device, nullptr, &context));
    ID3D11Texture2D *picture;
    CHECK(swapchain->GetBuffer(0, __uuidof(ID3D11Texture2D), reinterpret_cast<void **>(&picture)));

    bind_shaders();
    bind_pattern();
    clear_and_bind_targets(picture);
    context->IASetPrimitiveTopology(D3D11_PRIMITIVE_TOPOLOGY_TRIANGLELIST);
    context->DrawInstanced(3, 3, 0, 0);
    save(picture);
    CHECK(swapchain->Present(1, 0));

    // Releasing the swapchain waits until the frame is shown.
    context->ClearState();
    picture->Release();
    swapchain->Release();
}
