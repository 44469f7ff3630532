using EdgeGateway.Signals;

namespace EdgeGateway.Formats.Export;

/// <summary>Collects what an export could not hold: one sentence for each kind of loss, however many channels it concerns.</summary>
internal sealed class Losses
{
    private const int NamesShown = 5;

    private readonly OrderedDictionary<string, List<(string Name, double? Error, string Unit)>> kinds = [];

    /// <summary>Begins with what only the journal can hold.</summary>
    public static Losses Of(Survey survey)
    {
        var losses = new Losses();
        if (survey.AttachmentCount > 0)
        {
            losses.Add($"Only .egr has a place for attachments; left out: {survey.AttachmentCount}");
        }

        return losses;
    }

    public void Add(string sentence) => kinds.TryAdd(sentence, []);

    /// <param name="error">The most that a value of the channel is off, in its unit.</param>
    public void Add(string sentence, Channel channel, double? error = null)
    {
        Add(sentence);
        kinds[sentence].Add((channel.Name, error, channel.Unit));
    }

    public IReadOnlyList<string> Sentences() => [.. kinds.Select(kind => $"{kind.Key}{Detail(kind.Value)}.")];

    private static string Detail(List<(string Name, double? Error, string Unit)> channels)
    {
        var names = channels.OrderByDescending(channel => channel.Error).Take(NamesShown).Select(channel =>
            PercentText.Escape(channel.Name) + (channel.Error is { } error ? $" (off by up to {$"{error:G2} {channel.Unit}".Trim()})" : ""));
        return channels.Count == 0 ? "" : $": {string.Join(", ", names)}{(channels.Count > NamesShown ? $" and {channels.Count - NamesShown} more" : "")}";
    }
}
