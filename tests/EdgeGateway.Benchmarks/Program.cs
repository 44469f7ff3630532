using EdgeGateway.Benchmarks.Codec;

var benchmarks = new Dictionary<string, Func<string[], int>>
{
    ["codec"] = CodecBenchmark.Run,
};

if (args.Length == 0)
{
    return benchmarks.Values.Max(each => each([]));
}

if (benchmarks.TryGetValue(args[0], out var run))
{
    return run(args[1..]);
}

Console.Error.WriteLine($"Name a benchmark, or none to run all: {string.Join(", ", benchmarks.Keys)}.");
return 2;
