package org.osgi.util.promise;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Tells which bundle a class is in, by its name. It uses reflection, as we import nothing from the
 * framework. An instance remembers its answers, so it serves one walk.
 */
final class Bundles {
  private static final String WIRING = "wiring.BundleWiring";

  private final Map<String, String> known = new HashMap<>();

  /** Whether our bundle has been uninstalled or updated since our classes were loaded. */
  static boolean isOursStale() {
    try {
      Object bundle = ourBundle();
      Object wiring = bundle == null ? null : wiringOf(bundle);
      Object loader = wiring == null ? null : call(wiring, WIRING, "getClassLoader");
      return bundle != null && loader != Bundles.class.getClassLoader();
    } catch (ReflectiveOperationException | RuntimeException | OutOfMemoryError unknown) {
      return false;
    }
  }

  /** Gives an origin the name and version of the one client of ours that holds its caller. */
  void name(Origin origin) {
    if (origin.bundle == null && origin.caller != null) {
      origin.bundle = known.computeIfAbsent(origin.caller, Bundles::search);
    }
  }

  private static String search(String type) {
    List<String> holders = new ArrayList<>();
    try {
      for (Object wiring : clients()) {
        Object bundle = call(wiring, "BundleReference", "getBundle");
        if ((Boolean) call(wiring, WIRING, "isCurrent")
            && call(bundle, "Bundle", "getEntry", type.replace('.', '/') + ".class") != null) {
          Object name = call(bundle, "Bundle", "getSymbolicName");
          holders.add(name + " " + call(bundle, "Bundle", "getVersion"));
        }
      }
    } catch (ReflectiveOperationException | RuntimeException unknown) {
      return "";
    }
    return holders.size() == 1 ? holders.get(0) : "";
  }

  /** Our own wiring, those that are wired to it, and those to which they may re-export us. */
  private static List<Object> clients() throws ReflectiveOperationException {
    List<Object> wirings = new ArrayList<>();
    if (ourBundle() != null) {
      wirings.add(wiringOf(ourBundle()));
    }
    for (int i = 0; i < wirings.size(); i++) {
      String namespace = i == 0 ? null : "osgi.wiring.bundle";
      Object wires = call(wirings.get(i), WIRING, "getProvidedWires", namespace);
      for (Object wire : wires == null ? new ArrayList<>() : (List<?>) wires) {
        Object client = call(wire, "wiring.BundleWire", "getRequirerWiring");
        if (client != null && !wirings.contains(client)) {
          wirings.add(client);
        }
      }
    }
    return wirings;
  }

  /** Null outside a framework. */
  private static Object ourBundle() throws ReflectiveOperationException {
    ClassLoader loader = Bundles.class.getClassLoader();
    boolean inFramework = loader != null && DaemonFactory.isBundleReference(loader.getClass());
    return inFramework ? call(loader, "BundleReference", "getBundle") : null;
  }

  private static Object wiringOf(Object bundle) throws ReflectiveOperationException {
    Method adapt = api(bundle, "Bundle").getMethod("adapt", Class.class);
    return adapt.invoke(bundle, api(bundle, WIRING));
  }

  private static Object call(Object target, String type, String method, String... arguments)
      throws ReflectiveOperationException {
    Class<?>[] parameters = new Class<?>[arguments.length];
    Arrays.fill(parameters, String.class);
    return api(target, type).getMethod(method, parameters).invoke(target, (Object[]) arguments);
  }

  /** An interface of the framework, as one of the framework's objects sees it. */
  private static Class<?> api(Object from, String type) throws ClassNotFoundException {
    return Class.forName("org.osgi.framework." + type, false, from.getClass().getClassLoader());
  }
}
