// Computes a texture, draws a fan of triangles with it, shows that in a window and saves it as picture.png.

#include <SDL3/SDL.h>
#include <stdlib.h>

#define SIDE 256
#define FORMAT SDL_GPU_TEXTUREFORMAT_R8G8B8A8_UNORM

// SDL's functions fail with false or NULL.
#define CHECKED(call)                                 \
    ({                                                \
        __auto_type result = (call);                  \
        if (!result) {                                \
            SDL_Log("%s: %s", #call, SDL_GetError()); \
            exit(1);                                  \
        }                                             \
        result;                                       \
    })

static SDL_GPUDevice *device;

static const Uint8 *read_shader(const char *name, size_t *size) {
    char *path;
    SDL_asprintf(&path, "%s%s.spv", SDL_GetBasePath(), name);
    return CHECKED(SDL_LoadFile(path, size));
}

static SDL_GPUShader *create_shader(const char *name, SDL_GPUShaderStage stage, Uint32 samplers) {
    SDL_GPUShaderCreateInfo info = {
        .entrypoint = "main", .format = SDL_GPU_SHADERFORMAT_SPIRV, .stage = stage, .num_samplers = samplers};
    info.code = read_shader(name, &info.code_size);
    return CHECKED(SDL_CreateGPUShader(device, &info));
}

static SDL_GPUTexture *create_texture(SDL_GPUTextureUsageFlags usage) {
    SDL_GPUTextureCreateInfo info = {.format = FORMAT, .usage = usage | SDL_GPU_TEXTUREUSAGE_SAMPLER,
                                     .width = SIDE, .height = SIDE, .layer_count_or_depth = 1, .num_levels = 1};
    return CHECKED(SDL_CreateGPUTexture(device, &info));
}

static SDL_GPUTexture *compute_rings(SDL_GPUCommandBuffer *commands) {
    SDL_GPUComputePipelineCreateInfo info = {
        .entrypoint = "main", .format = SDL_GPU_SHADERFORMAT_SPIRV, .num_readwrite_storage_textures = 1,
        .threadcount_x = 8, .threadcount_y = 8, .threadcount_z = 1};
    info.code = read_shader("rings.comp", &info.code_size);
    SDL_GPUStorageTextureReadWriteBinding rings = {
        .texture = create_texture(SDL_GPU_TEXTUREUSAGE_COMPUTE_STORAGE_WRITE)};

    SDL_GPUComputePass *pass = SDL_BeginGPUComputePass(commands, &rings, 1, NULL, 0);
    SDL_BindGPUComputePipeline(pass, CHECKED(SDL_CreateGPUComputePipeline(device, &info)));
    SDL_DispatchGPUCompute(pass, SIDE / info.threadcount_x, SIDE / info.threadcount_y, 1);
    SDL_EndGPUComputePass(pass);
    return rings.texture;
}

static SDL_GPUTexture *draw_fan(SDL_GPUCommandBuffer *commands, SDL_GPUTexture *rings) {
    SDL_GPUColorTargetDescription blended = {
        .format = FORMAT,
        .blend_state = {.enable_blend = true, .color_blend_op = SDL_GPU_BLENDOP_ADD,
                        .alpha_blend_op = SDL_GPU_BLENDOP_ADD,
                        .src_color_blendfactor = SDL_GPU_BLENDFACTOR_SRC_ALPHA,
                        .dst_color_blendfactor = SDL_GPU_BLENDFACTOR_ONE_MINUS_SRC_ALPHA,
                        .src_alpha_blendfactor = SDL_GPU_BLENDFACTOR_ZERO,
                        .dst_alpha_blendfactor = SDL_GPU_BLENDFACTOR_ONE}};
    SDL_GPUGraphicsPipelineCreateInfo info = {
        .vertex_shader = create_shader("fan.vert", SDL_GPU_SHADERSTAGE_VERTEX, 0),
        .fragment_shader = create_shader("fan.frag", SDL_GPU_SHADERSTAGE_FRAGMENT, 1),
        .target_info = {.color_target_descriptions = &blended, .num_color_targets = 1}};
    SDL_GPUSamplerCreateInfo linear = {.min_filter = SDL_GPU_FILTER_LINEAR, .mag_filter = SDL_GPU_FILTER_LINEAR};
    SDL_GPUTextureSamplerBinding sampled = {rings, CHECKED(SDL_CreateGPUSampler(device, &linear))};
    SDL_GPUColorTargetInfo target = {.texture = create_texture(SDL_GPU_TEXTUREUSAGE_COLOR_TARGET),
                                     .load_op = SDL_GPU_LOADOP_CLEAR, .clear_color = {0.1f, 0.1f, 0.2f, 1}};

    SDL_GPURenderPass *pass = SDL_BeginGPURenderPass(commands, &target, 1, NULL);
    SDL_BindGPUGraphicsPipeline(pass, CHECKED(SDL_CreateGPUGraphicsPipeline(device, &info)));
    SDL_BindGPUFragmentSamplers(pass, 0, &sampled, 1);
    SDL_DrawGPUPrimitives(pass, 3, 3, 0, 0);
    SDL_EndGPURenderPass(pass);
    return target.texture;
}

static void present(SDL_GPUCommandBuffer *commands, SDL_GPUTexture *picture, SDL_Window *window) {
    SDL_GPUBlitInfo blit = {.source = {.texture = picture, .w = SIDE, .h = SIDE}};
    SDL_GPUBlitRegion *shown = &blit.destination;
    CHECKED(SDL_WaitAndAcquireGPUSwapchainTexture(commands, window, &shown->texture, &shown->w, &shown->h));
    CHECKED(shown->texture);
    SDL_BlitGPUTexture(commands, &blit);
}

static void submit_and_save(SDL_GPUCommandBuffer *commands, SDL_GPUTexture *picture) {
    SDL_GPUTransferBufferCreateInfo info = {.usage = SDL_GPU_TRANSFERBUFFERUSAGE_DOWNLOAD, .size = 4 * SIDE * SIDE};
    SDL_GPUTextureTransferInfo download = {.transfer_buffer = CHECKED(SDL_CreateGPUTransferBuffer(device, &info))};
    SDL_GPUTextureRegion whole = {.texture = picture, .w = SIDE, .h = SIDE, .d = 1};
    SDL_GPUCopyPass *pass = SDL_BeginGPUCopyPass(commands);
    SDL_DownloadFromGPUTexture(pass, &whole, &download);
    SDL_EndGPUCopyPass(pass);
    CHECKED(SDL_SubmitGPUCommandBuffer(commands));
    CHECKED(SDL_WaitForGPUIdle(device));

    void *pixels = CHECKED(SDL_MapGPUTransferBuffer(device, download.transfer_buffer, false));
    CHECKED(SDL_SavePNG(SDL_CreateSurfaceFrom(SIDE, SIDE, SDL_PIXELFORMAT_RGBA32, pixels, 4 * SIDE), "picture.png"));
}

int main(void) {
    CHECKED(SDL_Init(SDL_INIT_VIDEO));
    device = CHECKED(SDL_CreateGPUDevice(SDL_GPU_SHADERFORMAT_SPIRV, false, "vulkan"));
    SDL_Log("%s", SDL_GetStringProperty(SDL_GetGPUDeviceProperties(device), SDL_PROP_GPU_DEVICE_NAME_STRING, ""));
    SDL_Window *window = CHECKED(SDL_CreateWindow("Fan", SIDE, SIDE, 0));
    CHECKED(SDL_ClaimWindowForGPUDevice(device, window));

    SDL_GPUCommandBuffer *commands = CHECKED(SDL_AcquireGPUCommandBuffer(device));
    SDL_GPUTexture *picture = draw_fan(commands, compute_rings(commands));
    present(commands, picture, window);
    submit_and_save(commands, picture);
    SDL_ReleaseWindowFromGPUDevice(device, window);
}
