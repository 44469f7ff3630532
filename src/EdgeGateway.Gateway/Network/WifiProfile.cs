using System.Text;
using Tmds.DBus.Protocol;

namespace EdgeGateway.Gateway.Network;

/// <summary>One of NetworkManager's stored connections. The gateway changes only those that bear its two ids.</summary>
internal sealed record WifiProfile(string Path, string Id, string Name, bool IsAccessPoint, bool IsAutomatic)
{
    public const string JoinedId = "edge-gateway-wifi", HotspotId = "edge-gateway-hotspot";

    private const string Wireless = "802-11-wireless", Security = "802-11-wireless-security";

    /// <summary>Null for a connection that is not Wi-Fi.</summary>
    public static WifiProfile? Read(string path, Message reply)
    {
        var reader = reply.GetBodyReader();
        var settings = new Dictionary<string, Dictionary<string, VariantValue>>();
        for (var end = reader.ReadDictionaryStart(); reader.HasNext(end);)
        {
            settings[reader.ReadString()] = reader.ReadDictionaryOfStringToVariantValue();
        }

        return settings.TryGetValue(Wireless, out var wifi) && wifi.TryGetValue("ssid", out var ssid) && settings["connection"] is var connection
            ? new(
                path, connection["id"].GetString(), Encoding.UTF8.GetString(ssid.GetArray<byte>()),
                wifi.TryGetValue("mode", out var mode) && mode.GetString() == "ap", !connection.TryGetValue("autoconnect", out var automatic) || automatic.GetBool())
            : null;
    }

    public static ArgumentWriter ForJoining(string adapter, byte[] ssid, WifiSecurity security, string? password, bool isHidden)
    {
        // No limit on retries: a router that was off for a night must be found again.
        var settings = Basics(JoinedId, adapter, ssid, mode: "infrastructure", addressing: "auto");
        (settings["connection"]["autoconnect-retries"], settings[Wireless]["hidden"]) = (0, isHidden);
        if (security != WifiSecurity.Open)
        {
            settings[Security] = new() { ["key-mgmt"] = security == WifiSecurity.Wpa3 ? "sae" : "wpa-psk", ["psk"] = password! };
        }

        return WriterOf(settings);
    }

    public static ArgumentWriter ForHotspot(string adapter, string name, string password)
    {
        var settings = Basics(HotspotId, adapter, Encoding.UTF8.GetBytes(name), mode: "ap", addressing: "shared");
        (settings["connection"]["autoconnect"], settings[Wireless]["band"], settings["ipv6"]["method"]) = (false, "bg", "ignore");
        settings[Security] = new() { ["key-mgmt"] = "wpa-psk", ["psk"] = password, ["proto"] = One("rsn"), ["pairwise"] = One("ccmp"), ["group"] = One("ccmp") };
        return WriterOf(settings);
    }

    private static VariantValue One(string word) => VariantValue.Array(new[] { word });

    private static Dictionary<string, Dictionary<string, VariantValue>> Basics(string id, string adapter, byte[] ssid, string mode, string addressing) => new()
    {
        ["connection"] = new() { ["id"] = id, ["uuid"] = $"{Guid.NewGuid()}", ["type"] = Wireless, ["interface-name"] = adapter },
        [Wireless] = new() { ["ssid"] = VariantValue.Array(ssid), ["mode"] = mode },
        ["ipv4"] = new() { ["method"] = addressing },
        ["ipv6"] = new() { ["method"] = "auto" },
    };

    private static ArgumentWriter WriterOf(Dictionary<string, Dictionary<string, VariantValue>> settings) => (ref writer) =>
    {
        var start = writer.WriteDictionaryStart();
        foreach (var (name, values) in settings)
        {
            writer.WriteDictionaryEntryStart();
            writer.WriteString(name);
            writer.WriteDictionary(values);
        }

        writer.WriteDictionaryEnd(start);
    };
}
