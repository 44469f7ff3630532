using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using EdgeGateway.Formats.Reading;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Workspaces;

/// <summary>Holds JSON that a person wrote against a type, so that a mistake is named in the file's terms and not in the serializer's.</summary>
internal static class JsonShape
{
    /// <summary>highPassHz, High-Pass-Hz and high_pass_hz are one key.</summary>
    public static bool IsKey(string written, string key) => Bare(written).Equals(Bare(key), StringComparison.OrdinalIgnoreCase);

    /// <summary>The same values under the type's own keys. A key whose value is null counts as absent.</summary>
    /// <param name="given">Keys of this object that the caller fills in.</param>
    public static JsonObject Fit(JsonElement value, JsonTypeInfo type, Place place, params string[] given)
    {
        place.Require(value.ValueKind == JsonValueKind.Object, "must be keys and values in { }");
        var (fitted, seen) = (new JsonObject(), new HashSet<string>());
        foreach (var member in value.EnumerateObject())
        {
            var property = type.Properties.FirstOrDefault(known => IsKey(member.Name, known.Name))
                ?? throw place.Wrong($"has an unknown key {TextFile.Quote(member.Name)}. Its keys are {string.Join(", ", type.Properties.Select(known => known.Name))}");
            place[property.Name].Require(seen.Add(property.Name), "is given twice");
            if (member.Value.ValueKind != JsonValueKind.Null)
            {
                fitted[property.Name] = FitAny(member.Value, type.Options.GetTypeInfo(property.PropertyType), place[property.Name]);
            }
        }

        return type.Properties.FirstOrDefault(known => known.IsRequired && !fitted.ContainsKey(known.Name) && !given.Contains(known.Name)) is { } missing ? throw place[missing.Name].Wrong("is missing") : fitted;
    }

    private static string Bare(string key) => string.Concat(key.Where(letter => letter is not ('_' or '-' or ' ')));

    private static JsonNode FitAny(JsonElement value, JsonTypeInfo type, Place place)
    {
        place.Require(value.ValueKind != JsonValueKind.Null, "is null. Give it a value, or remove it");
        return type.Kind switch
        {
            JsonTypeInfoKind.Object => Fit(value, type, place),
            JsonTypeInfoKind.Enumerable => FitList(value, type.Options.GetTypeInfo(type.ElementType!), place),
            JsonTypeInfoKind.Dictionary => FitTable(value, type.Options.GetTypeInfo(type.ElementType!), place),
            _ => FitValue(value, type, place),
        };
    }

    private static JsonArray FitList(JsonElement list, JsonTypeInfo itemType, Place place)
    {
        place.Require(list.ValueKind == JsonValueKind.Array, "must be a list in [ ]");
        return new([.. list.EnumerateArray().Select((item, index) => FitAny(item, itemType, place[index]))]);
    }

    private static JsonObject FitTable(JsonElement table, JsonTypeInfo itemType, Place place)
    {
        place.Require(table.ValueKind == JsonValueKind.Object, "must be keys and values in { }");
        var fitted = new JsonObject();
        foreach (var member in table.EnumerateObject())
        {
            var own = place[TextFile.Quote(member.Name)];
            own.Require(fitted.TryAdd(member.Name.Trim(), FitAny(member.Value, itemType, own)), "is given twice");
        }

        return fitted;
    }

    private static JsonValue FitValue(JsonElement value, JsonTypeInfo type, Place place)
    {
        var plain = Nullable.GetUnderlyingType(type.Type) ?? type.Type;
        if (plain == typeof(int) && value.ValueKind == JsonValueKind.Number && value.TryGetDouble(out var number) && double.IsInteger(number) && Math.Abs(number) <= int.MaxValue)
        {
            return JsonValue.Create((int)number);
        }

        try
        {
            value.Deserialize(type);

            // Nobody sees a space at the end of a name, and no other name would match it.
            return value.ValueKind == JsonValueKind.String ? JsonValue.Create(value.GetString()!.Trim()) : JsonValue.Create(value)!;
        }
        catch (JsonException)
        {
            var expected = plain == typeof(int) ? "a whole number" : plain == typeof(double) ? "a number" : plain == typeof(bool) ? "true or false"
                : plain == typeof(ChannelKind) ? WorkspaceRules.KindNames : "text in double quotes";
            throw place.Wrong($"must be {expected}, not {TextFile.Quote(value.GetRawText())}");
        }
    }
}
