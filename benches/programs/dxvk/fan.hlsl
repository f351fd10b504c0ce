struct Corner {
    float4 position : SV_Position;
    float2 place : TEXCOORD;
};

Texture2D pattern : register(t0);
SamplerState smooth : register(s0);

// The triangles slope in depth, so that they cut through each other.
Corner corner(uint vertex : SV_VertexID, uint instance : SV_InstanceID) {
    float angle = -2.1 * vertex + 0.7 * instance;
    Corner result;
    result.position = float4(cos(angle), sin(angle), 0.2 + 0.3 * ((vertex + instance) % 3), 1 + 0.2 * vertex);
    result.place = float2(vertex & 1, vertex >> 1);
    return result;
}

float4 paint(Corner input) : SV_Target {
    return pattern.Sample(smooth, input.place);
}
