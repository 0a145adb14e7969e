using System.Text.Json;
using System.Text.Json.Nodes;

namespace AdsPipeline.Engine.Configuration;

/// <summary>The JSON Schema of pipeline.yaml, made from the same declarations that <see cref="SettingsBinder"/> reads.</summary>
internal sealed class ConfigSchema
{
    public const string FileName = "pipeline.schema.json";

    private readonly JsonObject definitions = [];

    private ConfigSchema()
    {
    }

    public static string Write(SettingsLayout layout)
    {
        var schema = new ConfigSchema();
        var root = schema.Mapping(layout.Root);
        foreach (var section in layout.Sections.OrderBy(section => section.Key, StringComparer.Ordinal))
        {
            root["properties"]![section.Key] = Described(AnyOf(schema.Value(section.Type, null), Typed("null")), section.Description);
        }

        root.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        root.Insert(1, "title", "AdsPipeline configuration");
        root["definitions"] = schema.definitions;
        return root.ToJsonString(new JsonSerializerOptions(Json.Options) { WriteIndented = true, NewLine = "\n" }) + "\n";
    }

    private static JsonObject Typed(JsonNode type) => new() { ["type"] = type };

    private static JsonObject AnyOf(params JsonNode[] choices) => new() { ["anyOf"] = new JsonArray(choices) };

    private static JsonArray ListOf(IEnumerable<string> words) => [.. words.Select(word => JsonValue.Create(word))];

    private static JsonObject Described(JsonObject schema, string description)
    {
        // Draft 7 ignores whatever stands beside a reference.
        schema = schema.ContainsKey("$ref") ? AnyOf(schema) : schema;
        schema.Insert(0, "description", char.ToUpperInvariant(description[0]) + description[1..]);
        return schema;
    }

    private static JsonObject Scalar(Type type, SettingAttribute? rules)
    {
        if (type.IsEnum)
        {
            return new() { ["enum"] = ListOf(Enum.GetNames(type).Select(Names.Snake)) };
        }

        if (type == typeof(string) || type == typeof(bool))
        {
            // Codes and years are text that people write as numbers.
            return Typed(type == typeof(bool) ? "boolean" : ListOf(["string", "number"]));
        }

        var schema = Typed(type == typeof(int) || type == typeof(long) ? "integer" : "number");
        (string Name, double? Value)[] limits =
            [("exclusiveMinimum", rules?.Positive == true ? 0 : null), ("minimum", rules?.Min), ("maximum", rules?.Max)];
        foreach (var (name, value) in limits.Where(limit => limit.Value is { } bound && double.IsFinite(bound)))
        {
            schema[name] = value;
        }

        return schema;
    }

    private JsonObject Value(Type declared, SettingAttribute? rules)
    {
        var type = Nullable.GetUnderlyingType(declared) ?? declared;
        if (ScalarText.IsScalar(type))
        {
            return Scalar(type, rules);
        }

        if (SettingKey.ItemType(type) is { } item)
        {
            return AnyOf(new JsonObject { ["type"] = "array", ["items"] = Value(item, rules) }, Value(item, rules));
        }

        return SettingKey.EntryType(type) is { } entry
            ? new() { ["type"] = "object", ["additionalProperties"] = Value(entry, rules) }
            : Reference(type);
    }

    private JsonObject Reference(Type type)
    {
        var name = Names.Snake(type.Name);
        if (definitions.TryAdd(name, null))
        {
            var shorthands = SettingKey.Of(type).Where(key => key.Rules.Shorthand).Select(key =>
                SettingKey.ItemType(key.Property.PropertyType) is { } item
                    ? new JsonObject { ["type"] = "array", ["items"] = Value(item, key.Rules) }
                    : Value(key.Property.PropertyType, key.Rules)).ToList();
            definitions[name] = shorthands.Count == 0 ? Mapping(type) : AnyOf([Mapping(type), .. shorthands]);
        }

        return new() { ["$ref"] = $"#/definitions/{name}" };
    }

    private JsonObject Mapping(Type type)
    {
        var (keys, defaults, properties) = (SettingKey.Of(type), Activator.CreateInstance(type), new JsonObject());
        foreach (var key in keys)
        {
            var property = properties[key.Name] = Described(Value(key.Property.PropertyType, key.Rules), key.Rules.Description);
            if (!key.IsRequired
                && JsonNode.Parse(Json.Write(key.Property.GetValue(defaults))) is (JsonValue or JsonArray { Count: > 0 }) and var value)
            {
                property["default"] = value;
            }
        }

        var schema = new JsonObject { ["type"] = "object", ["additionalProperties"] = false, ["properties"] = properties };
        if (keys.Exists(key => key.IsRequired))
        {
            schema["required"] = ListOf(keys.Where(key => key.IsRequired).Select(key => key.Name));
        }

        return schema;
    }
}
