using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Synthetic;

/// <summary>An endless, repeatable recording that needs no hardware.</summary>
internal sealed class SyntheticSource(SyntheticAmplifier amplifier, SourceOptions options) : ISignalSource
{
    private const int ImpedanceEverySeconds = 5;

    public static SourceKind Kind { get; } = new("synthetic", "a simulated EEG amplifier with one ECG channel", Open)
    {
        Options = [("channels", "32"), ("rate", "500"), ("seed", "1"), ("mains", "50"), ("interval", "2000"), ("evoked", "0"), ("latency", "300")],
    };

    public RecordingHeader Header { get; } = new([amplifier.Layout]) { Source = "Synthetic amplifier" };

    public IEnumerable<SignalItem> Read(CancellationToken cancellation)
    {
        using var pacer = new Pacer(options);
        var layout = amplifier.Layout;
        var block = new SampleBlock(0, layout);
        var (length, checks, markers) = (Pacer.BlockLength(layout.RateHz), 0L, 0L);
        for (var position = 0L; ; position += length)
        {
            cancellation.ThrowIfCancellationRequested();
            for (; layout.PositionAt(checks * ImpedanceEverySeconds) <= position; checks++)
            {
                yield return Impedances(checks * ImpedanceEverySeconds);
            }

            pacer.WaitUntil(layout.SecondsAt(position + length), cancellation);
            for (; amplifier.Stimulation.PositionOf(markers, layout) < position + length; markers++)
            {
                yield return amplifier.Stimulation.MarkerOf(markers, layout);
            }

            amplifier.Fill(block.Reset(position, length));
            yield return block;
        }
    }

    public void Dispose()
    {
    }

    private static SyntheticSource Open(SourceSpec spec, SourceOptions options) => new(
        new(spec.WholeNumber("channels", 1, 512), spec.Number("rate", 1, 100_000), spec.WholeNumber("seed", 0, int.MaxValue), spec.Number("mains", 0, 1000))
        {
            Stimulation = new(spec.Number("interval", 50, 3_600_000) / 1000, spec.Number("evoked", -10_000, 10_000), spec.Number("latency", 0, 10_000) / 1000),
        },
        options);

    private ImpedanceCheck Impedances(double seconds) =>
        new(seconds, [.. amplifier.Subject.Names.Select((name, channel) => new ElectrodeImpedance(name, amplifier.Subject.Kiloohms(channel, seconds)))]);
}
