using EdgeGateway.Formats.Reading;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Workspaces;

/// <summary>Where in a file a value lies, such as "channels #3, sensor, unit", and the checks that name it when they fail.</summary>
internal readonly record struct Place(string? Path)
{
    public Place this[string key] => new(Path is null ? key : $"{Path}, {key}");

    /// <summary>People count from 1.</summary>
    public Place this[int index] => new($"{Path} #{index + 1}");

    public UserException Wrong(string why) => new(Path is null ? $"The file {why}." : $"{Path}: {why}.");

    public void Require(bool holds, string why) => _ = holds ? 0 : throw Wrong(why);

    public void Range(double? value, double least, double most) => _ = value is null || (value >= least && value <= most) ? 0 : throw Wrong($"must be from {least} to {most}, not {value}");

    public void Line(string text, int most, int least = 1) =>
        _ = text.Length <= most && text.Trim().Length >= least && !text.Any(char.IsControl) ? 0 : throw Wrong($"must be one line of {least} to {most} characters");

    public void Each<T>(IReadOnlyList<T> items, int least, int most, Action<T, Place> check)
    {
        Require(items.Count >= least && items.Count <= most, $"has {items.Count} entries, and must have {least} to {most}");
        foreach (var (index, item) in items.Index())
        {
            check(item, this[index]);
        }
    }

    public void Distinct(IEnumerable<string> values, string noun)
    {
        if (values.CountBy(value => value.Trim(), StringComparer.OrdinalIgnoreCase).FirstOrDefault(value => value.Value > 1).Key is { } twice)
        {
            throw Wrong($"the {noun} {TextFile.Quote(twice)} is used twice");
        }
    }

    /// <summary>Runs a check that knows nothing of places.</summary>
    public void Try(Action check)
    {
        try
        {
            check();
        }
        catch (UserException failure)
        {
            throw Wrong(failure.Message.TrimEnd('.'));
        }
    }
}
