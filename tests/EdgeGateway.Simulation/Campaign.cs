using System.Text.Json;

namespace EdgeGateway.Simulation;

/// <summary>How far a range of seeds has come. It holds for one build only, as a seed means something else to other code.</summary>
internal sealed record Campaign(string Build, int First, int Count)
{
    private const int SeedsBetweenSaves = 1000;

    public int Done { get; set; }

    public long Samples { get; set; }

    public double ProcessorSeconds { get; set; }

    public Dictionary<Fault, long> Fired { get; init; } = Enum.GetValues<Fault>().ToDictionary(fault => fault, _ => 0L);

    public Dictionary<int, string> Failures { get; init; } = [];

    /// <summary>Goes on from the state file, if that is of the same build and range.</summary>
    public static Campaign Open(int first, int count, string? path)
    {
        Type[] parts = [typeof(Campaign), typeof(Journal.Entries.Entry), typeof(Link.Topics), typeof(Archive.Ingest.Ingestor), typeof(Gateway.Recording.Recovery)];
        var fresh = new Campaign(string.Join(' ', parts.Select(part => part.Module.ModuleVersionId)), first, count);
        return File.Exists(path) && JsonSerializer.Deserialize<Campaign>(File.ReadAllText(path)) is { } saved && (saved.Build, saved.First, saved.Count) == (fresh.Build, first, count)
            ? saved
            : fresh;
    }

    public void Run(PlantedBug bug, string? path, TextWriter output, CancellationToken stop)
    {
        var before = ProcessorSeconds - Environment.CpuUsage.TotalTime.TotalSeconds;
        while (Done < Count && !stop.IsCancellationRequested)
        {
            Add(Trial.Run(First + Done, bug));
            if (Done % SeedsBetweenSaves == 0 || Done == Count || stop.IsCancellationRequested)
            {
                ProcessorSeconds = before + Environment.CpuUsage.TotalTime.TotalSeconds;
                output.WriteLine($"{Done} of {Count} seeds, {Failures.Count} failed");
                Save(path);
            }
        }
    }

    public void Report(TextWriter output)
    {
        foreach (var (fault, times) in Fired)
        {
            output.WriteLine($"{times,12}  {fault}");
        }

        foreach (var (seed, failure) in Failures)
        {
            output.WriteLine($"Seed {seed}: {failure}");
        }

        output.WriteLine($"{Done} of {Count} seeds, {Failures.Count} failed, {Samples} samples, {1000 * ProcessorSeconds / Math.Max(1, Done):F1} ms of processor time a seed");
    }

    private void Add(Trial trial)
    {
        (Done, Samples) = (Done + 1, Samples + trial.Samples);
        foreach (var fault in Enum.GetValues<Fault>())
        {
            Fired[fault] += trial.Fired[(int)fault];
        }

        if (trial.Failure is not null)
        {
            Failures[trial.Seed] = trial.Failure;
        }
    }

    private void Save(string? path)
    {
        if (path is not null)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            File.WriteAllText(path + ".new", JsonSerializer.Serialize(this));
            File.Move(path + ".new", path, overwrite: true);
        }
    }
}
