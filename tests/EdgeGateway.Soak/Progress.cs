using System.Text.Json;

namespace EdgeGateway.Soak;

/// <summary>The rounds that have passed their check. The next round's seed is their number, so a failed one is played again.</summary>
internal sealed record Progress(int Rounds, Dictionary<Victim, int> Kills, long Samples, int Gaps)
{
    public static Progress Load(string path) =>
        File.Exists(path) ? JsonSerializer.Deserialize<Progress>(File.ReadAllText(path))! : new(0, Enum.GetValues<Victim>().ToDictionary(victim => victim, _ => 0), 0, 0);

    public int TotalKills() => Kills.Values.Sum();

    public Progress After(Victim[] killed, Audit audit) => new(
        Rounds + 1, Kills.ToDictionary(pair => pair.Key, pair => pair.Value + killed.Count(victim => victim == pair.Key)), Samples + audit.Samples, Gaps + audit.Gaps.Count);

    public void Save(string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllText($"{path}.new", JsonSerializer.Serialize(this));
        File.Move($"{path}.new", path, overwrite: true);
    }

    public override string ToString() =>
        $"{TotalKills()} kills in {Rounds} rounds ({string.Join(", ", Kills.Select(pair => $"{pair.Key} {pair.Value}"))}); {Samples} live samples a channel and {Gaps} gaps checked";
}
