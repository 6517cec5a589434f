package ironvow.osgi;

import ironvow.support.Osgi;

class FelixTest extends FrameworkContract {
  FelixTest() {
    super(Osgi.Kind.FELIX);
  }
}
