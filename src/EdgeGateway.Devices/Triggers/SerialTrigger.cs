using EdgeGateway.Devices.Live;
using EdgeGateway.Linux;

namespace EdgeGateway.Devices.Triggers;

/// <param name="sendsLevels">A byte is the new state of eight lines, as from a TriggerBox. Otherwise each is a code of its own.</param>
internal sealed class SerialTrigger(string path, int baud, bool sendsLevels, TriggerRules rules, TimeProvider time) : IWiredTrigger
{
    public const int MinBaud = 50, MaxBaud = 4_000_000;

    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(100), SettlingPatience = TimeSpan.FromMilliseconds(1);

    public string Name => $"serial:{path}";

    public static SerialTrigger From(SourceSpec spec, TimeProvider time)
    {
        var rules = TriggerRules.From(spec);
        return new(spec.Target, spec.WholeNumber("baud", MinBaud, MaxBaud), spec.Choice("bytes", "codes", "levels") == "levels", rules with { ActiveLow = rules.ActiveLow & 0xFF }, time);
    }

    public void Listen(Action opened, Action<TimedMarker> found, CancellationToken cancellation)
    {
        using var line = SerialLine.Open(path, baud);
        var (decoder, bytes) = (new TriggerDecoder(rules), new byte[4096]);

        // Nothing tells when the bytes came that were already waiting.
        line.Read(bytes, TimeSpan.Zero);
        opened();
        try
        {
            while (!cancellation.IsCancellationRequested)
            {
                var count = line.Read(bytes, decoder.IsSettling ? SettlingPatience : Patience);
                var now = time.Seconds();
                decoder.AdvanceTo(now, found);
                foreach (var levels in bytes.AsSpan(0, count))
                {
                    if (!sendsLevels && levels != rules.ActiveLow)
                    {
                        decoder.Assume(rules.ActiveLow, found);
                    }

                    decoder.Change(levels, now, found);
                }
            }
        }
        finally
        {
            decoder.AdvanceTo(double.PositiveInfinity, found);
        }
    }
}
