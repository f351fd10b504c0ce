"""Writes a small model of the Llama family, with random 16-bit weights, to the file that is the argument."""

import sys

import gguf
import numpy as np

LAYERS = 2
WIDTH = 1024
FEED_FORWARD_WIDTH = 2048
HEADS = 16
KEY_VALUE_HEADS = 4
VOCABULARY = 2048


def add_shape(writer: gguf.GGUFWriter) -> None:
    writer.add_context_length(512)
    writer.add_block_count(LAYERS)
    writer.add_embedding_length(WIDTH)
    writer.add_feed_forward_length(FEED_FORWARD_WIDTH)
    writer.add_head_count(HEADS)
    writer.add_head_count_kv(KEY_VALUE_HEADS)
    writer.add_layer_norm_rms_eps(1e-5)


def add_vocabulary(writer: gguf.GGUFWriter) -> None:
    """Text becomes one token for each byte. The other tokens only give the last layer its size."""
    tokens = [("<unk>", gguf.TokenType.UNKNOWN), ("<s>", gguf.TokenType.CONTROL), ("</s>", gguf.TokenType.CONTROL)]
    tokens += [(f"<0x{byte:02X}>", gguf.TokenType.BYTE) for byte in range(256)]
    tokens += [(f"word{index}", gguf.TokenType.NORMAL) for index in range(len(tokens), VOCABULARY)]
    writer.add_tokenizer_model("llama")
    writer.add_token_list([text for text, _ in tokens])
    writer.add_token_types([kind for _, kind in tokens])
    writer.add_token_scores([0.0] * VOCABULARY)


def add_weights(writer: gguf.GGUFWriter) -> None:
    random = np.random.default_rng(seed=1)

    def add_matrix(name: str, outputs: int, inputs: int) -> None:
        # At this scale a product is as large as its input, so that every layer counts in the result.
        weights = random.standard_normal((outputs, inputs), dtype=np.float32) / inputs**0.5
        writer.add_tensor(f"{name}.weight", weights.astype(np.float16))

    def add_norm(name: str) -> None:
        writer.add_tensor(f"{name}.weight", random.uniform(0.8, 1.2, WIDTH).astype(np.float32))

    key_value_width = WIDTH // HEADS * KEY_VALUE_HEADS
    add_matrix("token_embd", VOCABULARY, WIDTH)
    for layer in range(LAYERS):
        add_norm(f"blk.{layer}.attn_norm")
        add_matrix(f"blk.{layer}.attn_q", WIDTH, WIDTH)
        add_matrix(f"blk.{layer}.attn_k", key_value_width, WIDTH)
        add_matrix(f"blk.{layer}.attn_v", key_value_width, WIDTH)
        add_matrix(f"blk.{layer}.attn_output", WIDTH, WIDTH)
        add_norm(f"blk.{layer}.ffn_norm")
        add_matrix(f"blk.{layer}.ffn_gate", FEED_FORWARD_WIDTH, WIDTH)
        add_matrix(f"blk.{layer}.ffn_up", FEED_FORWARD_WIDTH, WIDTH)
        add_matrix(f"blk.{layer}.ffn_down", WIDTH, FEED_FORWARD_WIDTH)
    add_norm("output_norm")
    add_matrix("output", VOCABULARY, WIDTH)


def main() -> None:
    writer = gguf.GGUFWriter(sys.argv[1], "llama")
    add_shape(writer)
    add_vocabulary(writer)
    add_weights(writer)
    writer.write_header_to_file()
    writer.write_kv_data_to_file()
    writer.write_tensors_to_file()
    writer.close()


if __name__ == "__main__":
    main()
