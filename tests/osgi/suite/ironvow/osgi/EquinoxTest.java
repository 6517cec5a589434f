package ironvow.osgi;

import ironvow.support.Osgi;

class EquinoxTest extends FrameworkContract {
  EquinoxTest() {
    super(Osgi.Kind.EQUINOX);
  }
}
