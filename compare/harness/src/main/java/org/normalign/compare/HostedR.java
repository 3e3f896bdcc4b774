package org.normalign.compare;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Path;
import java.util.Map;
import org.rosuda.JRI.Rengine;

/**
 * An R inside this process, with harness/harness.R loaded. A process can start only one. R runs on
 * the caller's stack, and overflows Java's default one: pass -Xss32m.
 */
final class HostedR implements AutoCloseable {
  private final ObjectMapper json = new ObjectMapper();
  private final Rengine engine;

  HostedR(Path compareDir) {
    if (System.getenv("R_HOME") == null) {
      throw new IllegalStateException("R_HOME is not set: run this through tools/with-jri");
    }
    engine = new Rengine(new String[] {"--vanilla", "--no-echo"}, false, null);
    engine.assign(".script", compareDir.resolve("harness/harness.R").toAbsolutePath().toString());
    var loaded =
        engine.eval("tryCatch({source(.script, chdir = TRUE); ''}, error = conditionMessage)");
    if (!loaded.asString().isEmpty()) {
      engine.end();
      throw new IllegalStateException("R could not load the harness: " + loaded.asString());
    }
  }

  /** Calls an R function. Arguments and the result cross as JSON. */
  JsonNode call(String function, Object... arguments) {
    try {
      engine.assign(
          ".request", json.writeValueAsString(Map.of("name", function, "args", arguments)));
      JsonNode reply = json.readTree(engine.eval("answer_request(.request)").asString());
      if (reply.has("error")) {
        throw new IllegalStateException(
            "R failed in " + function + ": " + reply.get("error").asText());
      }
      return reply.get("value");
    } catch (JsonProcessingException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public void close() {
    engine.end();
  }
}
