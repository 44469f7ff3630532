using EdgeGateway.Devices.Live;
using EdgeGateway.Linux;

namespace EdgeGateway.Devices.Lsl;

/// <summary>A stream of the Lab Streaming Layer. Once found, only the stream with the same name and source id will do.</summary>
internal sealed class LslDevice : IDevice
{
    private const double SearchSeconds = 5;
    private const int MostListed = 8;

    /// <summary>The first search lasts several queries, so that a second match is seen before the first is taken.</summary>
    private const double FirstSearchSeconds = 1.5;

    private static readonly TimeSpan SearchInterval = TimeSpan.FromMilliseconds(200);

    private readonly string by;
    private readonly string wanted;
    private readonly double toleranceSeconds;
    private readonly TimeProvider time;
    private readonly LslResolver resolver;
    private readonly LslMarkers markers;
    private (string Name, string Origin)? identity;

    public LslDevice(SourceSpec spec, SourceOptions options)
    {
        (by, wanted, toleranceSeconds, time) = (spec.Choice("by", "name", "type", "id"), spec.Target, spec.Number("tolerance", 1, 60_000) / 1000, options.Time);
        resolver = new();
        markers = new(spec.Values["markers"] == "none" ? [] : spec.List("markers"), resolver, time);
    }

    public static IReadOnlyList<SourceKind> Kinds { get; } =
    [
        SourceKind.OfDevice("lsl", "A Lab Streaming Layer stream, by name, type or id; needs liblsl", (spec, options) => new LslDevice(spec, options)) with
        {
            Target = "NAME",
            Options = [("by", "name"), ("markers", "none"), ("tolerance", "50")],
        },
    ];

    public IDriver Connect(CancellationToken cancellation)
    {
        var (stream, sighting) = Find(cancellation);
        var inlet = new LslInlet(sighting);
        try
        {
            markers.Search();
            var driver = new LslDriver(inlet, markers, toleranceSeconds, time);
            identity = stream.Identity;
            return driver;
        }
        catch
        {
            inlet.Dispose();
            throw;
        }
    }

    public void Dispose()
    {
        markers.Dispose();
        resolver.Dispose();
    }

    private static string Listed(IEnumerable<(LslStream Stream, LslSighting)> streams) => string.Join(", ", streams.Take(MostListed).Select(entry => entry.Stream));

    private (LslStream Stream, LslSighting Sighting) Find(CancellationToken cancellation)
    {
        cancellation.WaitHandle.WaitOne(TimeSpan.FromSeconds(identity is null ? FirstSearchSeconds : 0));
        for (var until = time.Seconds() + SearchSeconds; ;)
        {
            cancellation.WaitHandle.WaitOne(SearchInterval);
            cancellation.ThrowIfCancellationRequested();
            var seen = LslStream.SeenBy(resolver);

            // A device's markers often share its name or source id.
            var matches = seen.FindAll(entry => Matches(entry.Stream));
            matches = matches.Exists(entry => entry.Stream.IsSignal) ? matches.FindAll(entry => entry.Stream.IsSignal) : matches;
            if (matches.Count > 1)
            {
                throw new IOException($"Several LSL streams have the {by} '{wanted}': {Listed(matches)}. Choose one with lsl:NAME or lsl:ID,by=id.");
            }

            var isOver = time.Seconds() > until;
            if (matches is [var match] && (match.Stream.IsSignal || isOver))
            {
                return match;
            }

            if (isOver)
            {
                throw new IOException($"No LSL stream has the {by} '{wanted}'{(identity is var (_, origin) ? $" and comes from '{origin}'" : "")}. "
                    + (seen.Count > 0 ? $"These are there: {Listed(seen)}." : "Start its program, and let LSL's ports (16571 to 16604, UDP and TCP) through the firewalls."));
            }
        }
    }

    private bool Matches(LslStream stream) =>
        wanted == by switch { "name" => stream.Name, "type" => stream.Type, _ => stream.SourceId } && (identity ?? stream.Identity) == stream.Identity;
}
