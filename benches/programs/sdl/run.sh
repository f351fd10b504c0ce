# Computes, draws and presents with SDL 3's GPU API.

# SDL passes over a driver whose conformance version is 0.
KILN_CONFORMANCE_VERSION=1.3.0.0 "$PREPARED/fan"
