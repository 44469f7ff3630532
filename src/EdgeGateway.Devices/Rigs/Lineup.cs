using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Rigs;

/// <summary>The sources that are to record together, and those of them that could be opened.</summary>
internal sealed class Lineup : IDisposable
{
    public const int MaxSources = 16;

    private readonly List<RigMember> members = [];
    private readonly List<(string Name, Func<CancellationToken, ISignalSource> Open)> absent = [];
    private bool isDisposed;

    private Lineup(SourceOptions options) => Options = options;

    public SourceOptions Options { get; }

    public IReadOnlyList<RigMember> Members => members;

    /// <summary>Devices that an unattended recording began without.</summary>
    public IReadOnlyList<(string Name, Func<CancellationToken, ISignalSource> Open)> Absent => absent;

    /// <param name="expected">The header of the recording that is to go on, whose devices need not be there yet.</param>
    public static Lineup Open(IReadOnlyList<(SourceKind Kind, SourceSpec Spec)> wanted, SourceOptions options, RecordingHeader? expected = null)
    {
        if (wanted.Count is 0 or > MaxSources || (wanted.Count > 1 && options.FullSpeed))
        {
            throw new UsageException($"A recording has 1 to {MaxSources} sources, and several only in real time.");
        }

        var lineup = new Lineup(options);
        try
        {
            foreach (var (index, (kind, spec)) in wanted.Index())
            {
                var namesakes = wanted.Take(index).Count(earlier => earlier.Kind == kind);
                var (name, place) = (namesakes == 0 ? kind.Name : $"{kind.Name}-{namesakes + 1}", wanted.Count > 1 ? index : (int?)null);
                var known = expected?.Streams.FirstOrDefault(stream => stream.Device == name);
                var mayBeAbsent = options.IsUnattended && (lineup.members.Count > 0 || index < wanted.Count - 1);
                var own = options with { Name = name, Expected = known is null ? null : RigMember.OwnLayout(known, place), KeepsWaiting = mayBeAbsent ? () => false : options.KeepsWaiting };
                lineup.Add(name, place, opening => kind.Open(spec, own with { Opening = opening }), mayBeAbsent);
            }

            return lineup;
        }
        catch
        {
            lineup.Dispose();
            throw;
        }
    }

    public RecordingHeader Describe() => members is [var only] ? only.Source.Header with { Streams = only.Streams } : new([.. members.SelectMany(member => member.Streams)])
    {
        Source = string.Join(" + ", members.Select(member => member.Source.Header.Source ?? member.Name)),
        Properties = members
            .SelectMany(member => member.Source.Header.Properties?.Select(fact => KeyValuePair.Create($"{member.Name} {fact.Key}", fact.Value)) ?? [])
            .ToDictionary(),
    };

    public void Dispose()
    {
        if (!Interlocked.Exchange(ref isDisposed, true))
        {
            members.ForEach(member => member.Source.Dispose());
        }
    }

    private void Add(string name, int? place, Func<CancellationToken, ISignalSource> open, bool mayBeAbsent)
    {
        try
        {
            members.Add(new(open(Options.Opening), name, place, members.Sum(member => member.Streams.Count)));
        }
        catch (Exception failure) when (mayBeAbsent && failure is IOException or InvalidDataException)
        {
            Options.Report(name, $"{name} is not recording. {failure.Message}");
            absent.Add((name, open));
        }
    }
}
