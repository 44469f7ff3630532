using EdgeGateway.Linux;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Triggers;

/// <summary>Every kind of trigger input, by the name that a specification gives it.</summary>
internal static class TriggerInputs
{
    private const string WiredTypes = "Stimulus:0-3+Response:4-15", PortChannel = "Status";
    private const int MaxTriggers = 32;

    private static readonly Kind Port = new("port", "An amplifier's own trigger port. A channel named Status is read unasked.", (spec, rig) => new PortTrigger(spec, ChannelTrigger.Find(spec.Target, rig.Header)))
    {
        Target = "CHANNEL",
        Options = TriggerRules.Options("Stimulus:0-15", settle: "0"),
    };

    private static readonly Kind[] Kinds =
    [
        new("gpio", "GPIO lines, lowest bit first. Times are in ms.", (spec, rig) => GpioTrigger.From(spec, rig.Chips(spec.Values["chip"]), rig.Time))
        {
            Target = GpioLines.Target,
            Options = [("chip", GpioChip.Header), ("pull", "idle"), .. TriggerRules.Options(WiredTypes, settle: "0.5")],
        },
        new("serial", "Bytes on a serial port.", (spec, rig) => SerialTrigger.From(spec, rig.Time))
        {
            Target = "PORT",
            Options = [("baud", "115200"), ("bytes", "codes"), .. TriggerRules.Options(WiredTypes, settle: "0")],
        },
        Port,
        new("threshold", "A channel that crosses a level, given in its own unit.", (spec, rig) => new ThresholdTrigger(spec, ChannelTrigger.Find(spec.Target, rig.Header)))
        {
            Target = "CHANNEL",
            Options = [("level", ""), ("hysteresis", "0"), ("active", "high"), ("type", Marker.Stimulus), ("code", "1"), ("both", "no"), ("debounce", "0"), ("delay", "0")],
        },
    ];

    public static string Help => SpecKind.Help(Kinds);

    /// <summary>Refuses an unknown kind or option. Values are checked once the channels are known.</summary>
    public static void Check(string spec) => SourceSpec.Parse(spec, Kinds, "trigger");

    /// <summary>Checks the specifications and adds the amplifiers' own ports. No port is opened yet.</summary>
    public static IReadOnlyList<ITrigger> Open(IReadOnlyList<string> specs, RecordingHeader header, TimeProvider time) => Open(specs, header, time, name => new GpioChip(name));

    public static IReadOnlyList<ITrigger> Open(IReadOnlyList<string> specs, RecordingHeader header, TimeProvider time, Func<string, IGpio> chips)
    {
        if (specs.Count > MaxTriggers)
        {
            throw new UsageException($"A recording may have at most {MaxTriggers} triggers.");
        }

        var rig = new Surroundings(header, time, chips);
        ITrigger[] named = [.. specs.Select(text => SourceSpec.Parse(text, Kinds, "trigger")).Select(parsed => parsed.Kind.Open(parsed.Spec, rig))];
        var defaults = SourceSpec.Parse($"{Port.Name}:{PortChannel}", Kinds).Spec;
        var unnamedPorts = header.ChannelsInOrder()
            .Where(address => address.Channel.Kind == ChannelKind.Status && header.Streams[address.Stream].Device is not null && ChannelTrigger.IsCalled(PortChannel, address, header))
            .Except(named.OfType<PortTrigger>().Select(port => port.Address));
        return [.. named, .. unnamedPorts.Select(address => new PortTrigger(defaults, address))];
    }

    private sealed record Surroundings(RecordingHeader Header, TimeProvider Time, Func<string, IGpio> Chips);

    private sealed record Kind(string Name, string Summary, Func<SourceSpec, Surroundings, ITrigger> Open) : SpecKind(Name, Summary);
}
