/* Stands in for a JVM where there is none: opens a library, finds the named symbols, and closes it. */
#include <dlfcn.h>
#include <stdio.h>

int main(int count, char **arguments) {
  void *library = count > 1 ? dlopen(arguments[1], RTLD_NOW) : NULL;
  if (library == NULL) {
    puts(count > 1 ? dlerror() : "usage: open_library LIBRARY [SYMBOL...]");
    return 1;
  }
  for (int i = 2; i < count; i++) {
    printf("%s %s\n", dlsym(library, arguments[i]) != NULL ? "found" : "missing", arguments[i]);
  }
  return dlclose(library);
}
