package ironvow.loader;

import java.io.InputStream;
import java.net.MalformedURLException;
import java.net.URLClassLoader;
import java.util.function.Consumer;

/** Loads the bundles, and lets a test strike just as a resource or class is asked for. */
final class Sabotage extends URLClassLoader {
  private final Consumer<String> beforeEach;

  Sabotage(Consumer<String> beforeEach) throws MalformedURLException {
    super(Probe.jars(), null);
    this.beforeEach = beforeEach;
  }

  @Override
  public InputStream getResourceAsStream(String name) {
    beforeEach.accept(name);
    return super.getResourceAsStream(name);
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    beforeEach.accept(name);
    return super.findClass(name);
  }
}
