using System.Globalization;
using System.Runtime.InteropServices;
using EdgeGateway.Gateway.Bench;
using EdgeGateway.Testing;

namespace EdgeGateway.Benchmarks;

internal static class FilterBenchmark
{
    public static void Run(string[] _)
    {
        using var folder = new TempFolder();
        var frames = FilterBench.Noise();
        File.WriteAllBytes(folder["sections"], MemoryMarshal.AsBytes<double>([.. FilterBench.Sections.SelectMany(section => new[] { section.B0, section.B1, section.B2, 1, section.A1, section.A2 })]));
        File.WriteAllBytes(folder["input"], MemoryMarshal.AsBytes<double>(frames));
        FilterBench.NewCascade().Process(frames);
        File.WriteAllBytes(folder["output"], MemoryMarshal.AsBytes<double>(frames));

        var script = Repository.PathTo("tests", "EdgeGateway.Benchmarks", "time_sosfilt.py");
        double[] TimeSciPy() => [.. Tool.Run(Tool.Python, script, folder.Path, $"{FilterBench.Channels}").Succeeded().Split(' ').Select(word => double.Parse(word, CultureInfo.InvariantCulture))];

        // In turns, and the best of each, as the machine's other work comes and goes.
        var rounds = Enumerable.Range(0, 5).Select(_ => (Peer: TimeSciPy(), Ours: ReleaseBuild.Bench())).ToList();
        var (peer, ours) = (rounds.MaxBy(round => round.Peer[0]).Peer, rounds.MaxBy(round => round.Ours.Filters).Ours);

        Console.WriteLine($"Million samples a second through four biquads: {ours.Filters / 1e6:F0} with {ours.VectorBits}-bit vectors, and {peer[0] / 1e6:F0} in SciPy.");
        Targets.AtLeast("filters: speed / sosfilt's", ours.Filters!.Value / peer[0], 4);
        Targets.AtMost("filters: difference from sosfilt, of full scale", peer[1], 1e-9);

        // The smallest object has 24 bytes. What is left belongs to blocks, however many samples they hold.
        Targets.AtMost("recorder: bytes allocated / sample", ours.Recorder!.AllocatedBytesPerSample, 0.1);
    }
}
