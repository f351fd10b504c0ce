/* Runs the Linux program TOOL and waits for it, which CreateProcess under Wine does not. */
#include <string.h>
#include <windows.h>

int main(int count, char **arguments) {
    typedef LONG(WINAPI * Spawn)(char **arguments, int waits);
    Spawn spawn = (Spawn)GetProcAddress(GetModuleHandleA("ntdll"), "__wine_unix_spawnvp");
    arguments[0] = TOOL;
    for (int index = 1; index < count; index++) {
        /* That drive is the root of the file system. */
        if (strncmp(arguments[index], "Z:\\", 3) != 0) continue;
        arguments[index] += 2;
        for (char *at = arguments[index]; (at = strchr(at, '\\'));) *at = '/';
    }
    return spawn ? spawn(arguments, TRUE) : 127;
}
