using EdgeGateway.Devices.Live;
using EdgeGateway.Devices.Triggers;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Notes;

/// <summary>A technician's notes and intervals. An interval's start is noted at once, so that it survives a sudden end. Any thread may use it.</summary>
/// <param name="mark">False if no recording takes the marker.</param>
internal sealed class Notebook(Func<TimedMarker, bool> mark, TimeProvider time)
{
    private const int MaxLength = 1000, MaxOpen = 16;
    private const double MaxAgoSeconds = 3600;

    private readonly Lock gate = new();
    private readonly List<(int Id, string Text, double Since)> open = [];
    private int lastId;

    public IReadOnlyList<IntervalView> Intervals
    {
        get
        {
            lock (gate)
            {
                return open.ConvertAll(interval => new IntervalView(interval.Id, interval.Text, time.Seconds() - interval.Since));
            }
        }
    }

    public void Note(NoteRequest note) => Mark(MomentOf(note), note.Text.Trim());

    public void Begin(NoteRequest note)
    {
        lock (gate)
        {
            var since = open.Count < MaxOpen ? MomentOf(note) : throw new UserException($"{MaxOpen} intervals are open. End one first.");
            Mark(since, $"{note.Text.Trim()} start");
            open.Add((++lastId, note.Text.Trim(), since));
        }
    }

    public void End(int id)
    {
        lock (gate)
        {
            var index = open.FindIndex(interval => interval.Id == id);
            var (_, text, since) = index >= 0 ? open[index] : throw new UserException("That interval has ended already.");
            open.RemoveAt(index);
            Mark(since, text, time.Seconds() - since);
        }
    }

    private double MomentOf(NoteRequest note) =>
        string.IsNullOrWhiteSpace(note.Text) || note.Text.Length > MaxLength || note.Text.Any(char.IsControl) ? throw new UsageException($"A note is one line of 1 to {MaxLength} characters.")
        : note.AgoS is >= 0 and <= MaxAgoSeconds ? time.Seconds() - note.AgoS
        : throw new UsageException($"A note can be dated back by 0 to {MaxAgoSeconds} s.");

    private void Mark(double at, string text, double seconds = 0)
    {
        if (!mark(new(at, Marker.Comment, text, seconds)))
        {
            throw new UserException("The gateway is not recording, so nothing was noted.");
        }
    }
}
