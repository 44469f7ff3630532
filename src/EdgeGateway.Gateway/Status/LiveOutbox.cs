using EdgeGateway.Link.Messages;

namespace EdgeGateway.Gateway.Status;

/// <summary>The latest live message of each subject. A newer one replaces one that is unsent, so an outage queues nothing.</summary>
internal sealed class LiveOutbox
{
    private readonly Lock gate = new();
    private readonly Dictionary<(string Leaf, int Stream), LiveMessage> latest = [];
    private readonly List<(string Leaf, int Stream)> unsent = [];

    public event Action? Posted;

    public void Post(LiveMessage message, int stream = 0)
    {
        lock (gate)
        {
            var subject = (message.Leaf(), stream);
            latest[subject] = message;
            if (!unsent.Contains(subject))
            {
                unsent.Add(subject);
            }
        }

        Posted?.Invoke();
    }

    public List<LiveMessage> TakeUnsent()
    {
        lock (gate)
        {
            var messages = unsent.ConvertAll(subject => latest[subject]);
            unsent.Clear();
            return messages;
        }
    }

    /// <summary>For a new connection or archive, as no broker is trusted to retain anything.</summary>
    public void RepeatAll()
    {
        lock (gate)
        {
            unsent.Clear();
            unsent.AddRange(latest.Keys);
        }
    }
}
