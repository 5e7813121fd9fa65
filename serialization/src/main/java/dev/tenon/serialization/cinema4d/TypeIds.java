package dev.tenon.serialization.cinema4d;

import dev.tenon.kernel.Id;
import dev.tenon.kernel.data.DataType;
import java.util.ArrayList;
import java.util.List;
import tools.jackson.databind.JsonNode;

/** Cinema 4D's names for types, and for the members that carry them. */
final class TypeIds {
  static final String ID = "net.maxon.datatype.id";
  static final String INTERNED_ID = "net.maxon.datatype.internedid";
  static final String DATA = "net.maxon.datatype.data";
  static final String STRING = "net.maxon.interface.string-C";
  static final String C_STRING = "net.maxon.interface.cstring-C";
  static final String DICTIONARY = "net.maxon.interface.datadictionary-C";
  static final String COLOR3 = "net.maxon.parametrictype.col<3,float64>";
  static final String COLOR4 = "net.maxon.parametrictype.col<4,float64>";
  static final String VECTOR = "net.maxon.parametrictype.vec<3,float64>";

  static final String DATA_TYPE = "dataType";
  static final String IS_ARRAY = "isArray";
  static final String CONTENT = "content";
  static final String REFERENCE_TYPE = "referenceDataType";

  /** Holds a JSON value that no other type can: null, or a number out of range. */
  static final DataType<JsonNode> OTHER =
      DataType.of(Id.of("dev.tenon.datatype.cinema4d.other"), JsonNode.class, JsonNode::deepCopy);

  private TypeIds() {}

  /** Returns the text of a member that is a string, or else the empty string. */
  static String text(JsonNode object, String name) {
    return object.path(name).isString() ? object.path(name).stringValue() : "";
  }

  /** Returns the types of the elements of a tuple type; for any other type, none. */
  static List<String> elementsOf(String type) {
    List<String> elements = new ArrayList<>();
    // The length bounds the recursion over tuples in tuples.
    if (type.startsWith("(") && type.endsWith(")") && type.length() <= 1000) {
      int nesting = 0;
      int from = 1;
      for (int i = 1; i < type.length(); i++) {
        char c = type.charAt(i);
        if (i == type.length() - 1 || (c == ',' && nesting == 0)) {
          elements.add(type.substring(from, i));
          from = i + 1;
        }
        nesting += c == '(' || c == '<' ? 1 : c == ')' || c == '>' ? -1 : 0;
      }
    }
    return elements;
  }
}
