using EdgeGateway.Gateway.Acquiring;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Notes;

/// <summary>The newest notes and the count of each trigger, of a recording or of what is viewed. One thread feeds it, and any may look.</summary>
/// <param name="originSeconds">Where its items' second 0 lies in the recording.</param>
internal sealed class EventLog(RecordingHeader header, double originSeconds = 0) : ISignalListener
{
    private const int MaxNotes = 200, MaxCodes = 1024;

    private readonly Lock gate = new();
    private readonly Queue<NoteView> notes = [];
    private readonly Dictionary<string, (long Count, double Onset)> triggers = [];
    private double reached;

    public IReadOnlyList<NoteView> Notes
    {
        get
        {
            lock (gate)
            {
                return [.. notes.Reverse().OrderByDescending(note => note.OnsetS + note.DurationS)];
            }
        }
    }

    /// <summary>Sources name the types of their triggers freely, so this names what is none.</summary>
    public static bool IsTrigger(Marker marker) =>
        marker.Type is not (Marker.Comment or Marker.Device or Marker.Sync or Marker.BadInterval or PhoticRun.FlashType or Box.PatientEvents.Type or "Output" or "New Segment");

    /// <summary>A code that has a name is listed even before it comes.</summary>
    public List<TriggerCount> Triggers(IReadOnlyDictionary<string, string> names)
    {
        lock (gate)
        {
            return
            [
                .. names.Keys.Union(triggers.Keys).Order(StringComparer.Ordinal).Select(code => triggers.TryGetValue(code, out var seen)
                    ? new TriggerCount(code, names.GetValueOrDefault(code), seen.Count, Math.Max(0, reached - seen.Onset))
                    : new(code, names[code], 0, null)),
            ];
        }
    }

    public void Add(SignalItem item)
    {
        reached = Math.Max(reached, header.SecondsReachedBy(item) ?? 0);
        if (item is not Marker marker)
        {
            return;
        }

        lock (gate)
        {
            if (marker.Type is Marker.Comment or Box.PatientEvents.Type)
            {
                notes.Enqueue(new(marker.OnsetSeconds + originSeconds, marker.DurationSeconds, marker.Description));
                _ = notes.Count > MaxNotes ? notes.Dequeue() : null;
            }
            else if (IsTrigger(marker) && (triggers.TryGetValue(marker.Description, out var seen) || triggers.Count < MaxCodes))
            {
                triggers[marker.Description] = (seen.Count + 1, marker.OnsetSeconds);
            }
        }
    }

    public void Close()
    {
    }
}
