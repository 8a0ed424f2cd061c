package dev.rsrc.cli.live;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Function;
import javax.management.openmbean.CompositeData;

/** MBean data as JSON. The keys are the items' names. */
final class Json {
  private static final Gson GSON = new GsonBuilder().disableHtmlEscaping().create();

  private Json() {}

  static JsonObject of(CompositeData data) {
    JsonObject json = new JsonObject();
    for (String item : data.getCompositeType().keySet()) {
      json.add(item, GSON.toJsonTree(data.get(item)));
    }
    return json;
  }

  static JsonObject of(Page page) {
    JsonObject json = under("rows", page.rows(), Json::of);
    json.addProperty("omitted", page.omitted());
    return json;
  }

  /** An object whose one key has the elements as an array. */
  static <T> JsonObject under(String key, List<T> elements, Function<T, JsonObject> toJson) {
    JsonArray array = new JsonArray();
    elements.forEach(element -> array.add(toJson.apply(element)));
    JsonObject json = new JsonObject();
    json.add(key, array);
    return json;
  }

  /** One line of plain ASCII, which survives any locale and holds nothing a terminal acts on. */
  static String line(JsonElement json) {
    String text = GSON.toJson(json);
    StringBuilder ascii = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < 0x7f) {
        ascii.append(c);
      } else {
        ascii.append("\\u").append(HexFormat.of().toHexDigits(c));
      }
    }
    return ascii.toString();
  }
}
