using EdgeGateway.Formats;
using EdgeGateway.Gateway.Bench;
using EdgeGateway.Testing;

namespace EdgeGateway.Benchmarks.Codec;

/// <summary>Size and speed of both levels beside FLAC and WavPack, in independent blocks.</summary>
internal static class CodecBenchmark
{
    public static void Run(string[] arguments)
    {
        var folder = arguments is [var given] ? given : Repository.Shared("recordings/signals");
        IContender[] peers = [new Flac(), new WavPack(pairs: false), new WavPack(pairs: true)];
        Console.WriteLine("Bits a sample, then million samples a CPU second to encode and to decode.");
        PrintRow("", ["best", "fast", .. peers.Select(peer => peer.Name)]);
        var files = new List<Measurement[]>();
        foreach (var path in Directory.GetFiles(folder).Where(path => Path.GetExtension(path) is ".edf" or ".bdf" or ".hea").Order())
        {
            using var file = RecordingFiles.Open(path);
            var (ours, corpus) = (ReleaseBuild.Bench(path), Corpus.Of(file, double.PositiveInfinity));
            files.Add([ours.Best, ours.Fast, .. peers.Select(peer => Measurement.Take(peer, corpus))]);
            PrintRow(Path.GetFileName(path), files[^1].Select(measurement => Total.Of([measurement]).ToString()));
        }

        var totals = files[0].Select((_, index) => Total.Of([.. files.Select(file => file[index])])).ToArray();
        PrintRow("all (size: geometric mean)", totals.Select(total => total.ToString()));
        var (best, fast, flac, wavPacks) = (totals[0], totals[1], totals[2], totals[3..]);
        var shares = files.ConvertAll(file => file[0].Bits / file[2..].Min(peer => peer.Bits));
        Targets.AtLeast("best: % below the better of FLAC and WavPack", 100 * (1 - GeometricMean(shares)), 15);
        Targets.AtLeast("best: % below them on the closest file", 100 * (1 - shares.Max()), 0);
        Targets.AtLeast("best: encoding speed / WavPack's", best.Encode / wavPacks.Max(peer => peer.Encode), 5);
        Targets.AtLeast("best: decoding speed / WavPack's", best.Decode / wavPacks.Max(peer => peer.Decode), 0.5);
        Targets.AtLeast("fast: % below flac -8", 100 * (1 - (fast.Bits / flac.Bits)), 5);
        Targets.AtLeast("fast: encoding speed / flac -8's", fast.Encode / flac.Encode, 1);
    }

    private static double GeometricMean(IEnumerable<double> values) => Math.Exp(values.Average(Math.Log));

    private static void PrintRow(string name, IEnumerable<string> cells) => Console.WriteLine($"{name,-31}{string.Concat(cells.Select(cell => $" | {cell,19}"))}");

    private sealed record Total(double Bits, double Encode, double Decode)
    {
        public static Total Of(Measurement[] files)
        {
            var millions = files.Sum(file => file.Samples) / 1e6;
            return new(GeometricMean(files.Select(file => file.Bits)), millions / files.Sum(file => file.EncodeSeconds), millions / files.Sum(file => file.DecodeSeconds));
        }

        public override string ToString() => $"{Bits,6:F3} {Encode,6:F2} {Decode,5:F1}";
    }
}
