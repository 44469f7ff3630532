using System.Globalization;
using System.Numerics;
using EdgeGateway.Journal.Codec;

namespace EdgeGateway.Benchmarks.Codec;

/// <summary>Size and speed of both levels beside FLAC and WavPack, in independent blocks.</summary>
internal static class CodecBenchmark
{
    private const string NoPeers = "--no-peers";

    public static int Run(string[] arguments)
    {
        var values = arguments.Where(argument => argument != NoPeers).ToArray();
        var folder = values.ElementAtOrDefault(0) ?? "../shared/recordings/signals";
        var paths = Directory.Exists(folder) ? Directory.GetFiles(folder).Where(path => Path.GetExtension(path) is ".edf" or ".bdf" or ".hea").Order().ToArray() : [];
        if (paths.Length == 0 || !double.TryParse(values.ElementAtOrDefault(1) ?? "10", CultureInfo.InvariantCulture, out var seconds))
        {
            Console.Error.WriteLine($"Usage: codec [FOLDER of EDF, BDF and WFDB files, here {folder}] [SECONDS a block] [{NoPeers}]");
            return 2;
        }

        IContender[] peers = arguments.Contains(NoPeers) ? [] : [new Flac(), new WavPack(pairs: false), new WavPack(pairs: true)];
        IContender[] contenders = [new Ours(CodecLevel.Best), new Ours(CodecLevel.Fast), .. peers];
        Console.WriteLine($"Blocks of {seconds} s, {Vector<byte>.Count * 8}-bit vectors. Bits a sample, then million samples a CPU second to encode and to decode.");
        PrintRow("", contenders.Select(contender => contender.Name));
        var files = new List<Measurement[]>();
        foreach (var corpus in paths.Select(path => Corpus.Load(path, seconds)))
        {
            files.Add([.. contenders.Select(contender => Measurement.Take(contender, corpus))]);
            PrintRow(corpus.Name, files[^1].Select(measurement => Total.Of([measurement]).ToString()));
        }

        var totals = contenders.Select((_, index) => Total.Of([.. files.Select(file => file[index])])).ToArray();
        PrintRow("all (size: geometric mean)", totals.Select(total => total.ToString()));
        if (totals is [var best, var fast, var flac, var mono, var pairs])
        {
            var shares = files.ConvertAll(file => file[0].Bits / file[2..].Min(peer => peer.Bits));
            Console.WriteLine();
            PrintTarget("best: % below the better of FLAC and WavPack", 100 * (1 - GeometricMean(shares)), 15);
            PrintTarget("best: % below them on the closest file", 100 * (1 - shares.Max()), 0);
            PrintTarget("best: encoding speed / WavPack's", best.Encode / Math.Max(mono.Encode, pairs.Encode), 5);
            PrintTarget("best: decoding speed / WavPack's", best.Decode / Math.Max(mono.Decode, pairs.Decode), 0.5);
            PrintTarget("fast: % below flac -8", 100 * (1 - (fast.Bits / flac.Bits)), 5);
            PrintTarget("fast: encoding speed / flac -8's", fast.Encode / flac.Encode, 1);
        }

        return 0;
    }

    private static double GeometricMean(IEnumerable<double> values) => Math.Exp(values.Average(Math.Log));

    private static void PrintRow(string name, IEnumerable<string> cells) => Console.WriteLine($"{name,-31}{string.Concat(cells.Select(cell => $" | {cell,19}"))}");

    private static void PrintTarget(string name, double value, double least) =>
        Console.WriteLine($"{name,-46}{value,7:F2}   target {least,-4} {(value >= least ? "met" : "MISSED")}");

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
