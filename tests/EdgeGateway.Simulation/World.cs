namespace EdgeGateway.Simulation;

/// <summary>The true time and the one source of chance, which all simulated parts share.</summary>
internal sealed class World(int seed, TextWriter? trace) : TimeProvider
{
    public const double Day = 86400;

    private static readonly DateTimeOffset Origin = new(2026, 3, 1, 12, 0, 0, TimeSpan.Zero);

    public Random Random { get; } = new(seed);

    public double Now { get; set; }

    public long[] Fired { get; } = new long[Enum.GetValues<Fault>().Length];

    /// <summary>Null unless a seed is replayed, so <c>Log?.Invoke</c> formats nothing in a soak.</summary>
    public Action<string>? Log => trace is null ? null : line => trace.WriteLine($"{Now,12:F2}  {line}");

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public override long GetTimestamp() => (long)(Now * TimeSpan.TicksPerSecond);

    public override DateTimeOffset GetUtcNow() => Origin.AddTicks(GetTimestamp());

    public bool Chance(double probability) => probability > 0 && Random.NextDouble() < probability;

    public double Between(double least, double most) => least + (Random.NextDouble() * (most - least));

    public T OneOf<T>(params ReadOnlySpan<T> choices) => choices[Random.Next(choices.Length)];

    public void Fire(Fault fault, string? detail = null)
    {
        Fired[(int)fault]++;
        Log?.Invoke($"{fault} {detail}");
    }
}

/// <summary>A promise was broken.</summary>
internal sealed class ViolationException(string message) : Exception(message)
{
    public static void Unless(bool holds, string message)
    {
        if (!holds)
        {
            throw new ViolationException(message);
        }
    }
}

/// <summary>Unwinds the gateway's code when its process dies. The disk takes no further call from it.</summary>
internal sealed class HaltException : Exception;
