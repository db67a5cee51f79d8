package widehash;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static widehash.Refusals.assertRefused;

import java.io.IOException;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

final class KeyTest {
  @Test
  void savesWhatRustSaved() throws IOException {
    byte[] saved = Data.savedKey();
    Key key = Key.fromBytes(saved);
    Arrays.fill(saved, (byte) 0);
    Arrays.fill(key.toBytes(), (byte) 0);
    assertArrayEquals(Data.savedKey(), key.toBytes());
  }

  @Test
  void randomKeysDifferAndShowNothing() {
    Key first = Key.random();
    Key second = Key.random();
    assertNotEquals(first, second);
    assertEquals(first, Key.fromBytes(first.toBytes()));
    assertEquals(first.toString(), second.toString());
    assertEquals(first.hashCode(), second.hashCode());
  }

  @Test
  void anyDamageIsRefused() throws IOException {
    byte[] saved = Data.savedKey();
    for (int i = 0; i < saved.length; i++) {
      byte[] damaged = saved.clone();
      damaged[i] ^= (byte) (1 << (i % 8));
      String cause = i < 4 || i == 5 ? "not a key" : i == 4 ? "version 17" : "damaged";
      assertRefused(cause, () -> Key.fromBytes(damaged));
    }
    assertRefused("not a key", () -> Key.fromBytes(new byte[0]));
    assertRefused("this is 3919", () -> Key.fromBytes(Arrays.copyOf(saved, 3919)));
    assertRefused("this is 3921", () -> Key.fromBytes(Arrays.copyOf(saved, 3921)));
  }
}
