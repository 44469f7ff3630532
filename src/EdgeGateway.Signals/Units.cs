namespace EdgeGateway.Signals;

internal static class Units
{
    public const string Microvolt = "µV";

    /// <summary>Microvolts in one <paramref name="unit"/>, or null where it is no voltage.</summary>
    public static double? MicrovoltsPer(string unit) => unit.Trim() switch
    {
        "nV" or "nv" => 1e-3,
        "\u00B5V" or "\u03BCV" or "\u00B5v" or "\u03BCv" or "uV" or "uv" or "UV" => 1,
        "mV" or "mv" => 1e3,
        "V" or "v" => 1e6,
        _ => null,
    };

    /// <summary>The same channel scaled to µV if it measures a voltage. Raw values keep their meaning.</summary>
    public static Channel InMicrovolts(this Channel channel) => MicrovoltsPer(channel.Unit) is { } factor
        ? channel with { Unit = Microvolt, Scale = channel.Scale * factor, Offset = channel.Offset * factor }
        : channel;
}
