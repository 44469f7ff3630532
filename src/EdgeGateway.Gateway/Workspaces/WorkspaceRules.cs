using EdgeGateway.Devices.Rigs;
using EdgeGateway.Devices.Triggers;
using EdgeGateway.Formats.Reading;
using EdgeGateway.Gateway.Recording;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Workspaces;

/// <summary>What a workspace must keep to, whatever the amplifier.</summary>
internal static class WorkspaceRules
{
    public const int Version = 1, MaxChannels = 1024;
    public const string KindNames = "eeg, ecg, eog, emg or other";

    private const int MaxName = 64, MaxSpec = 1000;
    private const double MaxHz = 100_000, MaxKiloohms = 10_000, MaxMicrovolts = 10_000_000, MaxMs = 10_000, MaxPhoticSeconds = 900;

    /// <summary>It becomes a file's name, also on a FAT stick, and part of an address.</summary>
    public static void CheckName(string name)
    {
        if (name.Length is 0 or > MaxName || !char.IsLetterOrDigit(name[0]) || name[^1] is ' ' or '.' || !name.All(letter => char.IsLetterOrDigit(letter) || letter is ' ' or '-' or '_' or '.'))
        {
            throw new UserException($"{TextFile.Quote(name)} cannot name a workspace. Use up to {MaxName} letters and digits, with spaces, '-', '_' or '.' between them.");
        }
    }

    public static Workspace Check(Workspace workspace)
    {
        var root = default(Place);
        CheckName(workspace.Name);
        root["version"].Require(workspace.Version == Version, $"must be {Version}");
        root["description"].Require(workspace.Description.Length <= 1000, "may have 1000 characters");
        root["hours"].Range(workspace.Hours, 1e-4, 24 * 366);
        root["sources"].Each(workspace.Sources, 0, 16, CheckSource);
        root["triggers"].Each(workspace.Triggers, 0, 32, CheckTrigger);
        CheckChannels(workspace.Channels, root["channels"]);
        CheckFilters(workspace.SavedFilters, root["saved_filters"]);
        CheckFilters(workspace.SegmentFilters, root["segment_filters"]);
        CheckFilters(workspace.DisplayFilters, root["display_filters"]);
        root["trigger_names"].Each([.. workspace.TriggerNames], 0, 1024, (named, place) =>
        {
            place.Line(named.Key, MaxName);
            place.Line(named.Value, MaxName);
        });
        root["trigger_silence_seconds"].Range(workspace.TriggerSilenceSeconds, 0.1, 86_400);
        root["notes"].Each(workspace.Notes, 0, 10, (note, place) => place.Line(note, 200));
        CheckImpedance(workspace.Impedance, root["impedance"]);
        CheckNamed(workspace.Montages, 30, root["montages"], montage => montage.Name, CheckMontage);
        CheckNamed(workspace.Groups, 16, root["groups"], group => group.Name, CheckGroup);
        CheckNamed(workspace.Photic, 16, root["photic"], program => program.Name, CheckPhotic);
        return workspace;
    }

    public static void CheckChannels(IReadOnlyList<ChannelSetup> channels, Place place)
    {
        place.Each(channels, 0, MaxChannels, CheckChannel);
        place.Distinct(channels.Select(channel => $"{channel.Input}"), "input");
        place.Distinct(channels.Where(channel => !channel.Off).Select(channel => channel.Name), "name");
    }

    private static void CheckChannel(ChannelSetup channel, Place place)
    {
        place["input"].Range(channel.Input, 1, MaxChannels);
        place["name"].Line(channel.Name, MaxName, least: channel.Off ? 0 : 1);
        place["kind"].Require(channel.Kind is null or ChannelKind.Eeg or ChannelKind.Ecg or ChannelKind.Eog or ChannelKind.Emg or ChannelKind.Other, $"must be {KindNames}");
        place["series_kiloohms"].Range(channel.SeriesKiloohms, 0, MaxKiloohms);
        place["position"]["theta"].Range(channel.Position?.Theta, -180, 180);
        place["position"]["phi"].Range(channel.Position?.Phi, -360, 360);
        if (channel.Sensor is { } sensor)
        {
            place["sensor"]["unit"].Line(sensor.Unit, 16);
            place["sensor"]["gradient_mv"].Require(Math.Abs(sensor.GradientMv) is >= 1e-9 and <= 1e9, "must not be 0, as readings are divided by it. Its size is from 1e-9 to 1e9, with either sign");
            place["sensor"]["offset_mv"].Range(sensor.OffsetMv, -1e6, 1e6);
        }
    }

    private static void CheckSource(string source, Place place)
    {
        place.Line(source, MaxSpec);
        place.Try(() => SourceCatalog.Parse([source]));
    }

    private static void CheckTrigger(string trigger, Place place)
    {
        place.Line(trigger, MaxSpec);
        place.Try(() => TriggerInputs.Check(trigger));
    }

    private static void CheckFilters(FilterPath? path, Place place)
    {
        static void CheckCorners(double? highPass, double? lowPass, Place place)
        {
            place["high_pass_hz"].Range(highPass, 0, MaxHz);
            place["low_pass_hz"].Range(lowPass, 0, MaxHz);
        }

        CheckCorners(path?.HighPassHz, path?.LowPassHz, place);
        place["channels"].Each(path?.Channels?.ToList() ?? [], 0, MaxChannels, (own, at) =>
        {
            at.Line(own.Key, MaxName);
            CheckCorners(own.Value.HighPassHz, own.Value.LowPassHz, at);
        });
        place["channels"].Distinct(path?.Channels?.Keys ?? [], "channel");
        place.Try(() => path?.AsSettings());
    }

    private static void CheckImpedance(ImpedancePlan? plan, Place place)
    {
        place["every_minutes"].Range(plan?.EveryMinutes, 1, 1e6);
        place["good_kiloohms"].Range(plan?.GoodKiloohms, 0, MaxKiloohms);
        place["bad_kiloohms"].Range(plan?.BadKiloohms, 0, MaxKiloohms);
        place["series_kiloohms"].Range(plan?.SeriesKiloohms, 0, MaxKiloohms);
        place["good_kiloohms"].Require(!(plan?.GoodKiloohms > plan?.BadKiloohms), $"must not be above bad_kiloohms, which is {plan?.BadKiloohms}");
    }

    private static void CheckNamed<T>(IReadOnlyList<T> items, int most, Place place, Func<T, string> nameOf, Action<T, Place> check)
    {
        place.Each(items, 0, most, (item, at) =>
        {
            at["name"].Line(nameOf(item), MaxName);
            check(item, at);
        });
        place.Distinct(items.Select(nameOf), "name");
    }

    private static void CheckLabel(string label, Place place) => place.Line(label, MaxName);

    private static void CheckMontage(Montage montage, Place place) => place["lines"].Each(montage.Lines, 1, MaxChannels, (line, at) =>
    {
        CheckLabel(line.Plus, at["plus"]);
        at["minus"].Each(line.Minus, 0, MaxChannels, CheckLabel);
    });

    private static void CheckGroup(SegmentGroup group, Place place)
    {
        place["markers"].Each(group.Markers, 1, 256, CheckLabel);
        place["from_ms"].Range(group.FromMs, -MaxMs, MaxMs);
        place["to_ms"].Range(group.ToMs, -MaxMs, MaxMs);
        place["to_ms"].Require(group.ToMs > group.FromMs, $"must be after from_ms, which is {group.FromMs}");
        place["max_count"].Range(group.MaxCount, 1, 1_000_000);
        if (group.Reject is { } rules)
        {
            CheckRejection(rules, group, place["reject"]);
        }
    }

    private static void CheckRejection(RejectionRules rules, SegmentGroup group, Place place)
    {
        place["gradient_uv"].Range(rules.GradientUv, 0.001, MaxMicrovolts);
        place["difference_uv"].Range(rules.DifferenceUv, 0.001, MaxMicrovolts);
        place["amplitude_uv"].Range(rules.AmplitudeUv, 0.001, MaxMicrovolts);
        place["low_activity_uv"].Range(rules.LowActivityUv, 0.001, MaxMicrovolts);
        place["from_ms"].Range(rules.FromMs, group.FromMs, group.ToMs);
        place["to_ms"].Range(rules.ToMs, group.FromMs, group.ToMs);
        var judgedMs = (rules.ToMs ?? group.ToMs) - (rules.FromMs ?? group.FromMs);
        place["to_ms"].Require(judgedMs > 0, "must be after from_ms");
        place["low_activity_ms"].Range(rules.LowActivityMs, 1, rules.LowActivityUv is null ? 2 * MaxMs : judgedMs);
        place["skip"].Each(rules.Skip ?? [], 0, MaxChannels, CheckLabel);
    }

    private static void CheckPhotic(PhoticProgram program, Place place)
    {
        place["steps"].Each(program.Steps, 1, 100, (step, at) =>
        {
            at["hz"].Range(step.Hz, 0.5, 60);
            at["seconds"].Range(step.Seconds, 0.01, 60);
            at["pause_seconds"].Range(step.PauseSeconds, 0, MaxPhoticSeconds);
        });
        place.Require(program.Steps.Sum(step => step.Seconds + step.PauseSeconds) <= MaxPhoticSeconds, $"may last {MaxPhoticSeconds} s in all");
    }
}
