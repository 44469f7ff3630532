namespace EdgeGateway.Gateway.Uploading;

/// <summary>What a carrier bills beyond the payload, reckoned on the safe side.</summary>
internal static class WireCost
{
    /// <summary>The handshakes of TCP, TLS with both certificates, and MQTT.</summary>
    public const int Connection = 6000;

    /// <summary>Topic, framing and acknowledgements, and the packet headers of a long message.</summary>
    public static int Of(int payloadBytes) => 200 + payloadBytes + (payloadBytes / 16);
}
