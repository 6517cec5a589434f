package ironvow.client;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.osgi.service.component.runtime.dto.ComponentDescriptionDTO;
import org.osgi.util.promise.Promise;

/**
 * Switches {@link Lamp} on and off through SCR's promises. Gives whether it was a service after
 * each, and the bundle that the promises came from.
 */
public final class ScrClient implements Callable<Object> {
  @Override
  public Object call() throws Exception {
    Bundle self = FrameworkUtil.getBundle(Lamp.class);
    BundleContext context = self.getBundleContext();
    ServiceComponentRuntime scr =
        context.getService(context.getServiceReference(ServiceComponentRuntime.class));
    ComponentDescriptionDTO lamp = scr.getComponentDescriptionDTO(self, Lamp.class.getName());
    List<Object> seen = new ArrayList<>();
    Promise<Void> enabled = scr.enableComponent(lamp);
    seen.add(enabled.map(done -> context.getServiceReference(Lamp.class) != null).getValue());
    Promise<Void> disabled = scr.disableComponent(lamp);
    seen.add(disabled.map(done -> context.getServiceReference(Lamp.class) != null).getValue());
    seen.add(FrameworkUtil.getBundle(enabled.getClass()));
    return seen;
  }
}
