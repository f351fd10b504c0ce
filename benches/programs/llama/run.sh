# Saves the logits that follow a sentence. With the argument `prompt` its tokens go through the model together, and with
# `generate` one at a time, as generated tokens do.

case $1 in
  prompt) batch=(--ubatch-size 512 --prompt 'Clay turns to stone.') ;;
  generate) batch=(--ubatch-size 1 --prompt 'Clay') ;;
esac

# llama.cpp passes over CPU devices unless they are named.
GGML_VK_VISIBLE_DEVICES=0 llama-debug --model "$PREPARED/model.gguf" --device Vulkan0 --n-gpu-layers 99 --no-warmup \
  "${batch[@]}" --save-logits --logits-output-dir . --verbosity 4
mv llamacpp-model.bin last-token.logits
