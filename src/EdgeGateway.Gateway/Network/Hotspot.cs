namespace EdgeGateway.Gateway.Network;

/// <summary>How a phone finds the gateway.</summary>
internal static class Hotspot
{
    /// <summary>The one that NetworkManager takes for the first network it shares.</summary>
    public const string Address = "10.42.0.1";

    /// <summary>On other networks, where an mDNS responder runs.</summary>
    public static string LocalName => $"{Environment.MachineName}.local";
}
