using System.CommandLine;
using EdgeGateway.Cli;
using EdgeGateway.Devices.Triggers;
using EdgeGateway.Gateway.Box;
using EdgeGateway.Gateway.Recording;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Commands;

internal static class LoopbackCommand
{
    /// <summary>With more pulses missing, or more markers astray, the figures would describe a fault and not the rig.</summary>
    private const double MaxFaultyShare = 0.1;

    private static readonly Option<string> Output = new("--output") { Description = $"Where the pulses are sent:\n{TriggerOutputs.Help}", HelpName = "SPEC", Required = true };
    private static readonly Option<string> Trigger = new("--trigger") { Description = "The input that they are wired to, as for record; by default the source's own markers", HelpName = "SPEC" };
    private static readonly Option<string[]> Source = new("--source") { Description = "The amplifier, if they are wired to its port or a channel", HelpName = "SPEC" };
    private static readonly Option<int> Pulses = new("--pulses") { Description = "How many to send", HelpName = "N", DefaultValueFactory = _ => 100 };
    private static readonly Option<int> Interval = new("--interval") { Description = "The least rest between two; delays up to half of it are found", HelpName = "MS", DefaultValueFactory = _ => 500 };
    private static readonly Option<int> Code = new("--code") { Description = "The code to send", HelpName = "N", DefaultValueFactory = _ => 1 };
    private static readonly Option<bool> OnBattery = new("--on-battery") { Description = "As for record" };

    public static Command Create() => new Command("loopback", "Measure a trigger's delay and jitter, and store them for later recordings")
    {
        Output, Trigger, Source, CommonOptions.Data, Pulses, Interval, Code, OnBattery,
    }.Does(Run);

    private static void Run(ParseResult parsed, CancellationToken stop)
    {
        using var output = TriggerOutputs.Open(parsed.GetRequiredValue(Output), TimeProvider.System);
        var loopback = new Loopback(output, Ranged(parsed, Code, 1, output.MaxCode), Ranged(parsed, Pulses, 2, 10_000), TimeSpan.FromMilliseconds(Ranged(parsed, Interval, 20, 60_000)));
        using var folder = DataFolder.Hold(parsed.GetRequiredValue(CommonOptions.Data));
        var (input, result) = parsed.GetValue(Source) is [_, ..] sources ? ThroughRig(loopback, parsed, sources, stop) : Directly(loopback, parsed.GetValue(Trigger), stop);
        if (Math.Max(result.Sent - result.Delays.Count, result.Strays) > MaxFaultyShare * result.Sent)
        {
            throw new UserException($"{result.Delays.Count} of {result.Sent} pulses were seen, and {result.Strays} other markers, so nothing is stored. Check the wiring, the polarity, the pulse's length and --interval.");
        }

        var spec = parsed.GetValue(Trigger);
        LoopbackFile.Save(folder.Store.Disk, input, $"{result}, from {output.Name} to {spec ?? "the source"} on {DateTime.UtcNow:yyyy-MM-dd}");
        Console.WriteLine(CommandRunner.Printable($"{input}: {result}"));
    }

    private static (string Input, LoopbackResult Result) Directly(Loopback loopback, string? spec, CancellationToken stop)
    {
        var trigger = (IWiredTrigger)TriggerInputs.Open([spec ?? throw new UsageException("Name the input with --trigger, --source or both.")], new([]), TimeProvider.System)[0];
        return (trigger.Name, loopback.Measure(trigger, stop));
    }

    private static (string Input, LoopbackResult Result) ThroughRig(Loopback loopback, ParseResult parsed, string[] sources, CancellationToken stop)
    {
        var settings = new RigSettings { Triggers = parsed.GetValue(Trigger) is { } spec ? [spec] : [], IsOnBattery = parsed.GetValue(OnBattery) };
        using var rig = settings.Open(sources, new() { Opening = stop, Report = (_, problem) => CommandRunner.Warn(problem is null ? [] : [problem]) });
        rig.Triggers = settings.Triggers is [] ? rig.Triggers : [rig.Triggers[0]];
        return ($"{(settings.Triggers is [] ? "markers" : rig.Triggers[0].Name)} of {rig.Header.Source}", loopback.Measure(rig, stop));
    }

    private static int Ranged(ParseResult parsed, Option<int> option, int min, int max) =>
        parsed.GetValue(option) is var value && value >= min && value <= max ? value : throw new UsageException($"{option.Name} must be from {min} to {max}.");
}
