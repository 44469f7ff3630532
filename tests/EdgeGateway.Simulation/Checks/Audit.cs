using System.Globalization;
using EdgeGateway.Journal.Entries;
using EdgeGateway.Journal.Reading;
using EdgeGateway.Signals;
using EdgeGateway.Simulation.Parts;

namespace EdgeGateway.Simulation.Checks;

/// <summary>Holds the drained archive, as the real reader shows it, against the ledger.</summary>
internal sealed class Audit(Rig rig)
{
    private readonly Ledger ledger = rig.Ledger;

    /// <summary>Entries that a fault took beyond recall, with the cause that their gap must name.</summary>
    private readonly List<(Envelope Envelope, string Cause)> gone =
    [
        .. rig.Ledger.Destroyed.Select(entry => (entry.Envelope, GapCause.Damaged)),
        .. rig.Ledger.Released.Where(entry => rig.Archive.EverCommitted.Contains(entry.Digest) && !rig.Archive.Holds(entry)).Select(entry => (entry.Envelope, GapCause.LostInRestore)),
    ];

    public void Run()
    {
        using var recording = rig.Archive.Read(rig.Keys is null ? null : rig.Keys.Find);
        var streams = rig.Scenario.Header.Streams.Select(_ => new ArchivedStream()).ToList();
        foreach (var item in recording.Read(default))
        {
            if (item is SampleBlock block)
            {
                streams[block.Stream].Add(block);
            }
            else if (item is Gap gap)
            {
                rig.World.Log?.Invoke($"read {gap}");
                streams[gap.Stream].Add(gap);
            }
        }

        foreach (var (stream, archived) in streams.Index())
        {
            CheckSamples(stream, archived);
            archived.Holes.ForEach(hole => CheckHole(stream, hole));
        }

        CheckMarkers(recording, streams[0]);
        CheckPlannedEnd(streams[0]);
        ViolationException.Unless(recording.Audit.Conflicts.Count == 0, $"A conflict without a clone: {recording.Audit.Conflicts.FirstOrDefault()}");
        ViolationException.Unless(recording.IsComplete || gone.Exists(entry => entry.Envelope.Kind == EntryKind.End), $"The recording is incomplete: {string.Join(" ", recording.Audit.Absences.Where(absence => !absence.IsDeclared))}");
        if (recording.Gaps.Any(gap => gap.Cause == GapCause.LostInRestore))
        {
            rig.World.Fire(Fault.LostInRestore);
        }
    }

    private IEnumerable<string> CausesOfLoss(int stream, Given sample) => gone
        .Where(entry => entry.Envelope is { Kind: EntryKind.Samples } block && block.Stream == stream && sample.Position >= block.Position && sample.Position < block.Position + block.Count)
        .Select(entry => entry.Cause);

    private void CheckSamples(int stream, ArchivedStream archived)
    {
        var found = 0;
        foreach (var sample in ledger.Samples[stream])
        {
            if (archived.Positions.ContainsKey(sample.Serial))
            {
                found++;
            }
            else if (!CausesOfLoss(stream, sample).Any() && (sample.IsSynced || !ledger.Excuses.Exists(excuse => sample.Time >= excuse.From && sample.Time <= excuse.To)))
            {
                throw new ViolationException($"{(sample.IsSynced ? "A synced sample is lost" : "A loss exceeds its fault")}: stream {stream}, {sample}.");
            }
        }

        ViolationException.Unless(found == archived.Positions.Count, $"Stream {stream} has samples from beyond the planned end.");
    }

    private void CheckHole(int stream, Hole hole)
    {
        var (from, to) = (hole.After is { } after ? rig.Amplifier.TimeOf(stream, after) : 0, hole.Before is { } before ? rig.Amplifier.TimeOf(stream, before) : double.PositiveInfinity);
        var rate = rig.Scenario.Header.Streams[stream].RateHz;
        var causes = ledger.Excuses.Where(excuse => excuse.From <= to && excuse.To >= from).Select(excuse => excuse.Cause)
            .Concat(ledger.Samples[stream].Where(sample => !(sample.Serial <= hole.After || sample.Serial >= hole.Before)).SelectMany(sample => CausesOfLoss(stream, sample)))
            .ToHashSet();

        // An entry that a power cut tore, with an intact one behind it, cannot be told from one that rotted.
        if (gone.Exists(entry => entry.Envelope.Kind == EntryKind.Gap) || (causes.Contains(GapCause.PowerCut) && rig.World.Fired[(int)Fault.WriteTorn] > 0))
        {
            causes.Add(GapCause.Damaged);
        }

        // With its anchors destroyed, a run cannot show that the board stayed up.
        if (gone.Exists(entry => entry.Envelope.Kind == EntryKind.Anchor))
        {
            causes.Add(GapCause.PowerCut);
        }

        // A hole takes the cause of the next absent entry, so damage and a restore in one recording may swap names.
        // An entry that rots in a released file is missed only after a restore, and is put down to that.
        if (causes.Contains(GapCause.Damaged) || causes.Contains(GapCause.LostInRestore))
        {
            causes.UnionWith(gone.Select(entry => entry.Cause));
            causes.UnionWith(ledger.Destroyed.Where(entry => rig.Archive.EverCommitted.Contains(entry.Digest) && !rig.Archive.Holds(entry)).Select(_ => GapCause.LostInRestore));
        }

        if (hole.Gaps.Find(gap => !causes.Contains(gap.Cause)) is { } misnamed)
        {
            throw new ViolationException($"A gap names the wrong cause: {misnamed}, where the faults were: {string.Join(", ", causes)}.");
        }

        // A destroyed gap entry takes its accuracy with it.
        if (hole.Before - hole.After - 1 is not { } missing || (causes.Contains(GapCause.Damaged) && causes.Count > 1 && hole.Gaps.Exists(gap => gap.Cause is GapCause.Damaged or GapCause.LostInRestore)))
        {
            return;
        }

        var (length, truth) = (hole.Gaps.Sum(gap => gap.Length), missing / rig.Scenario.AmplifierSpeed);
        var (least, most) = (hole.Gaps.Sum(gap => gap.MinLength ?? gap.Length), hole.Gaps.Sum(gap => gap.MaxLength ?? gap.Length));
        var holds = hole.Gaps.TrueForAll(gap => gap.Accuracy == GapAccuracy.Exact) ? length == missing
            : hole.Gaps.Exists(gap => gap.Accuracy == GapAccuracy.Unknown) ? least <= truth + (Ledger.GraceSeconds * rate)
            : least <= truth && truth <= most && (rig.Scenario.Time != TimeSource.NtpAtBoot || length <= truth + (Ledger.GraceSeconds * rate));
        ViolationException.Unless(holds, $"A gap's length is untrue: {truth:F1} samples are missing, against {string.Join(" and ", hole.Gaps)}.");
    }

    private void CheckMarkers(JournalRecording recording, ArchivedStream archived)
    {
        var found = new HashSet<long>();
        foreach (var marker in recording.Markers)
        {
            var serial = long.Parse(marker.Description, CultureInfo.InvariantCulture);
            ViolationException.Unless(found.Add(serial), $"A marker is doubled: {marker}.");
            ViolationException.Unless(
                !archived.Positions.TryGetValue(serial, out var position) || Math.Abs((marker.OnsetSeconds * recording.Header.Streams[0].RateHz) - position) <= 0.501,
                $"A marker has left its sample at {position}: {marker}.");
        }

        // A sealed entry's markers cannot be read here, but one entry holds at most those between two syncs: one.
        var lost = ledger.Markers.FindAll(marker => marker.IsSynced && !found.Contains(marker.Serial));
        ViolationException.Unless(lost.Count <= gone.Count(entry => entry.Envelope.Kind == EntryKind.Markers), $"A synced marker is lost: {lost.FirstOrDefault()}.");
    }

    /// <summary>Where the board always knows the time, the plan holds by the true clock as well as by the count of samples.</summary>
    private void CheckPlannedEnd(ArchivedStream archived)
    {
        if (rig.Scenario is { PlannedSeconds: { } planned, Time: TimeSource.NtpAtBoot } && archived.Positions.Count > 0 && ledger.Destroyed.Count == 0)
        {
            var seconds = rig.Amplifier.TimeOf(0, archived.Positions.Keys.Max()) - rig.Amplifier.TimeOf(0, archived.Positions.Keys.Min());
            ViolationException.Unless(seconds <= planned + Ledger.GraceSeconds, $"The planned end of {planned} s is passed: the samples span {seconds:F1} s.");
        }
    }
}
