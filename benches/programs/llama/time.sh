# Times a token of a prompt or a generated one, as the argument says, with llama.cpp's own benchmark.

case $1 in
  prompt) tokens=(--n-prompt 32 --n-gen 0) ;;
  generate) tokens=(--n-prompt 0 --n-gen 16) ;;
esac

GGML_VK_VISIBLE_DEVICES=0 llama-bench --model "$PREPARED/model.gguf" --device Vulkan0 --n-gpu-layers 99 \
  "${tokens[@]}" --repetitions 1 --output json | tee report.json
awk '/"avg_ts"/ { print "milliseconds=" 1000 / $2 }' report.json
