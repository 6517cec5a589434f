package ironvow.loader;

import static org.junit.jupiter.api.Assertions.assertEquals;

import ironvow.support.Artifacts;
import ironvow.support.ChildJvm;
import ironvow.support.ChildJvm.Result;
import ironvow.support.Osgi;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.osgi.framework.Bundle;
import org.osgi.framework.Constants;
import org.osgi.framework.wiring.BundleWiring;

/** Loading inside Felix and Equinox, before and after a refresh. */
class FrameworkTest extends HostFixture {
  private static final String PLATFORM_AS_IT_IS = "-";

  @ParameterizedTest
  @EnumSource
  void prefersBundleNativeCodeToExtraction(Osgi.Kind kind) {
    assertEveryUseFrom("Bundle-NativeCode (", inFramework(kind, PLATFORM_AS_IT_IS));
  }

  @ParameterizedTest
  @EnumSource
  void extractsWhenTheFrameworkDoesNotKnowThePlatform(Osgi.Kind kind) {
    assertEveryUseFrom(copiedTo("java.io.tmpdir", temp), inFramework(kind, "Plan9"));
  }

  @ParameterizedTest
  @EnumSource
  void keepsToTheNamedLibraryAcrossARefresh(Osgi.Kind kind) {
    Result result =
        assertEveryUseFrom(
            "",
            inFramework(kind, PLATFORM_AS_IT_IS)
                .property("ironvow.library", Artifacts.path("library")));
    assertNotPrinted(result, "Bundle-NativeCode");
    assertNotPrinted(result, "from this JAR");
  }

  private ChildJvm inFramework(Osgi.Kind kind, String system) {
    return onHost(ChildJvm.of(InFramework.class, kind.name(), system));
  }

  private static Result assertEveryUseFrom(String source, ChildJvm jvm) {
    Result result = jvm.run().assertSuccess();
    assertEquals(
        4,
        result.output().lines().filter(line -> line.contains(" works, from " + source)).count(),
        result::output);
    return result;
  }

  static final class InFramework {
    public static void main(String[] arguments) throws Exception {
      Map<String, String> properties =
          arguments[1].equals(PLATFORM_AS_IT_IS)
              ? Map.of()
              : Map.of(Constants.FRAMEWORK_OS_NAME, arguments[1]);
      try (Osgi osgi = Osgi.start(Osgi.Kind.valueOf(arguments[0]), properties)) {
        osgi.startBundles("function", "measurement");
        for (String api : Probe.APIS) {
          Bundle bundle = osgi.startBundles(api).get(0);
          Probe.report(api, bundle.adapt(BundleWiring.class).getClassLoader());
          osgi.refresh(bundle);
          Probe.report(api, bundle.adapt(BundleWiring.class).getClassLoader());
        }
      }
    }
  }
}
