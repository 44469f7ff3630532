using EdgeGateway.Link.Messages;

namespace EdgeGateway.Gateway.Status;

/// <summary>How much of the link live messages may take.</summary>
internal enum LiveRoom
{
    Plenty,

    /// <summary>No preview, and the rest twice a minute.</summary>
    Little,

    /// <summary>The state alone.</summary>
    None,
}

/// <summary>Picks the live messages to send now. It belongs to the uplink's thread.</summary>
internal sealed class LiveFeed(StateReporter state, LiveOutbox outbox, TimeProvider time)
{
    private long? sentAt;

    public event Action? Posted { add => outbox.Posted += value; remove => outbox.Posted -= value; }

    public void RepeatAll()
    {
        sentAt = null;
        state.Repeat();
        outbox.RepeatAll();
    }

    public IEnumerable<LiveMessage> TakeDue(LiveRoom room)
    {
        var isDue = room == LiveRoom.Plenty || (room == LiveRoom.Little && (sentAt is not { } at || time.GetElapsedTime(at) >= StateMessage.LongestInterval));
        var messages = isDue ? outbox.TakeUnsent().FindAll(message => room == LiveRoom.Plenty || message is not PreviewMessage) : [];
        sentAt = messages.Count > 0 ? time.GetTimestamp() : sentAt;
        return messages.Prepend(state.TakeDue(isSparing: room != LiveRoom.Plenty)).OfType<LiveMessage>();
    }
}
