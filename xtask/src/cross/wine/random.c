/* bcryptprimitives.dll, from which Rust's standard library takes random bytes, for a Wine older than 9. */
#include <windows.h>
#include <ntsecapi.h>

__declspec(dllexport) BOOL WINAPI ProcessPrng(BYTE *bytes, SIZE_T count) {
    return RtlGenRandom(bytes, (ULONG)count) != 0;
}
