# Makes the model that run.sh reads.

python3 "$(dirname "$0")/model.py" halves.gguf
llama-quantize halves.gguf model.gguf Q4_K_M
rm halves.gguf
