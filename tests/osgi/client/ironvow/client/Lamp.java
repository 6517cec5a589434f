package ironvow.client;

import org.osgi.service.component.annotations.Component;

/** A component that is a service only while it is enabled. */
@Component(service = Lamp.class, enabled = false, immediate = true)
public final class Lamp {}
