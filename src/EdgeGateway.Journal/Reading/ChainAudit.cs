using EdgeGateway.Journal.Entries;

namespace EdgeGateway.Journal.Reading;

/// <summary>Entries that the chain proves to have existed, and that the reader does not have.</summary>
/// <param name="IsDeclared">The gateway has said that they will never come.</param>
internal sealed record Absence(int Ordinal, RunId Run, NumberRange Numbers, string Cause, bool IsDeclared)
{
    public (int Ordinal, long Number) End => (Ordinal, Numbers.Last);
}

/// <summary>Follows numbers and digests through a recording's runs.</summary>
internal sealed class ChainAudit
{
    private readonly IEntrySource source;
    private readonly ILookup<RunId, Loss> losses;

    public ChainAudit(List<RunContents> runs, IEntrySource source)
    {
        this.source = source;
        losses = runs.SelectMany(run => run.Losses).ToLookup(loss => loss.Run);
        var successors = runs.Where(run => run.Header?.Previous is not null).ToLookup(run => run.Header!.Previous!.Run);
        foreach (var run in runs.Where(run => run.Ordinal > 0))
        {
            Follow(run, successors[run.Id].Select(next => next.Header!.Previous!.Entries).DefaultIfEmpty().Max());
        }

        foreach (var next in successors.ExceptBy(runs.Select(run => run.Id), group => group.Key).Select(group => group.First()))
        {
            AddAbsences(next.Ordinal - 1, next.Header!.Previous!.Run, [], next.Header.Previous.Entries - 1);
        }

        foreach (var fork in runs.Where(run => run.Ordinal > 0).GroupBy(run => run.Ordinal).Where(same => same.Count() > 1))
        {
            Conflicts.Add($"Runs {string.Join(" and ", fork.Select(run => run.Id))} both go on from the same point, as on a cloned card. They are read one after the other.");
        }

        Absences.Sort((one, other) => one.End.CompareTo(other.End));
    }

    /// <summary>By where they end.</summary>
    public List<Absence> Absences { get; } = [];

    /// <summary>Places where the entries at hand cannot all come from one writer.</summary>
    public List<string> Conflicts { get; } = [];

    private void Follow(RunContents run, long promisedEntries)
    {
        var numbers = run.Entries.Where(entry => entry.Envelope.Origin != EntryOrigin.Tail).ToLookup(entry => entry.Envelope.Number);
        var present = new RangeSet();
        var (doubled, unlinked) = (new RangeSet(), new RangeSet());
        foreach (var same in numbers)
        {
            present.Add(same.Key);
            if (same.Count() > 1)
            {
                doubled.Add(same.Key);
            }
            else if (numbers.Contains(same.Key - 1) && !numbers[same.Key - 1].Any(before => before.Digest == same.First().Envelope.Previous))
            {
                unlinked.Add(same.Key);
            }
        }

        Conflicts.AddRange(doubled.Select(range => $"Run {run.Id} has different entries under each of the numbers {range.First} to {range.Last}, as on a cloned card. All are kept."));
        Conflicts.AddRange(unlinked.Select(range => $"In run {run.Id}, entry {range.First} does not follow from the one before it."));
        var declared = losses[run.Id].SelectMany(loss => loss.Ranges);
        var last = present.Concat(declared).Select(range => range.Last).Append(promisedEntries - 1).Max();
        AddAbsences(run.Ordinal, run.Id, present, last);
    }

    /// <summary>Accounts for every number up to <paramref name="last"/> that <paramref name="known"/> lacks, and adds it there.</summary>
    private void AddAbsences(int ordinal, RunId run, RangeSet known, long last)
    {
        foreach (var (cause, declared) in losses[run].SelectMany(loss => loss.Ranges.Select(range => (loss.Cause, range))))
        {
            Absences.AddRange(known.MissingBetween(declared.First, Math.Min(declared.Last, last)).Select(range => new Absence(ordinal, run, range, cause, IsDeclared: true)));
            known.Add(declared.First, declared.Last);
        }

        Absences.AddRange(known.MissingBetween(0, last).Select(range => new Absence(ordinal, run, range, source.CauseOfAbsence(run, range.First), IsDeclared: false)));
    }
}
