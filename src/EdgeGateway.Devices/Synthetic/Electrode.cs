namespace EdgeGateway.Devices.Synthetic;

/// <param name="Right">From -1 at the left ear to 1 at the right.</param>
/// <param name="Front">From -1 at the back of the head to 1 at the forehead.</param>
internal sealed record Electrode(string Name, double Right, double Front)
{
    public const string Ecg = "ECG";

    // Ordered so that a short cap still covers the head: 10-20 first, then the rest of 10-10.
    private static readonly string[] Names =
    (
        "Fp1 O1 O2 Fp2 C3 C4 Cz F3 F4 P3 P4 Fz Pz F7 F8 T7 T8 P7 P8 Oz FC1 FC2 CP1 CP2 FC5 FC6 CP5 CP6 TP9 TP10 POz "
        + "AF3 AF4 AF7 AF8 F1 F2 F5 F6 FC3 FC4 FT7 FT8 C1 C2 C5 C6 CP3 CP4 TP7 TP8 P1 P2 P5 P6 PO3 PO4 PO7 PO8 Fpz CPz FCz AFz "
        + "FT9 FT10 F9 F10 P9 P10 PO9 PO10"
    ).Split(' ');

    /// <summary>Scalp electrodes. Those beyond the named ones are numbered, and lie on a spiral.</summary>
    public static IEnumerable<Electrode> Cap(int count) => Enumerable.Range(0, count).Select(index =>
    {
        var (radius, angle) = (Math.Sqrt((index % 97) / 97.0), index * 2.4);
        return index < Names.Length ? Named(Names[index]) : new($"E{index + 1}", radius * Math.Cos(angle), radius * Math.Sin(angle));
    });

    /// <summary>How much of a source at a place on the scalp arrives here, from 0 to 1.</summary>
    public double Pickup(double right, double front, double reach) =>
        Math.Exp(-(Math.Pow(Right - right, 2) + Math.Pow(Front - front, 2)) / (reach * reach));

    private static Electrode Named(string name)
    {
        var row = name.TrimEnd("z0123456789".ToCharArray());
        var front = row switch
        {
            "Fp" => 1,
            "AF" => 0.75,
            "F" => 0.5,
            "FC" or "FT" => 0.25,
            "C" or "T" => 0,
            "CP" or "TP" => -0.25,
            "P" => -0.5,
            "PO" => -0.75,
            _ => -1,
        };
        var column = int.TryParse(name.AsSpan(row.Length), out var number) ? number : 0;
        return new(name, (column + 1) / 2 * (int.IsOddInteger(column) ? -0.25 : 0.25), front);
    }
}
