package ironvow.support;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.reflect.InvocationTargetException;
import java.nio.file.Path;
import java.nio.file.Paths;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;

/** Types into Gogo, given its runtime bundle. */
public final class Gogo {
  private static final String API = "org.apache.felix.service.command.";

  private Gogo() {}

  /** What a line prints in a session of its own, or the message that it fails with. */
  public static String run(Bundle gogo, String line) throws ReflectiveOperationException {
    return run(gogo, Paths.get("").toAbsolutePath(), line);
  }

  /** Likewise, after doing what {@code cd} does. */
  public static String run(Bundle gogo, Path folder, String line)
      throws ReflectiveOperationException {
    BundleContext context = gogo.getBundleContext();
    Object processor = context.getService(context.getServiceReference(API + "CommandProcessor"));
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    Object session =
        gogo.loadClass(API + "CommandProcessor")
            .getMethod("createSession", InputStream.class, OutputStream.class, OutputStream.class)
            .invoke(processor, new ByteArrayInputStream(new byte[0]), output, output);
    Class<?> type = gogo.loadClass(API + "CommandSession");
    type.getMethod("currentDir", Path.class).invoke(session, folder);
    try {
      type.getMethod("execute", CharSequence.class).invoke(session, line);
      return output.toString().trim();
    } catch (InvocationTargetException failed) {
      return failed.getCause().getMessage();
    }
  }
}
