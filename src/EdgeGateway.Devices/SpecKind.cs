namespace EdgeGateway.Devices;

/// <summary>What a <see cref="SourceSpec"/> can name: a kind of source, trigger or emulator.</summary>
internal record SpecKind(string Name, string Summary)
{
    /// <summary>What must follow the colon, such as FILE or HOST:PORT; null where the kind takes only options.</summary>
    public string? Target { get; init; }

    public IReadOnlyList<(string Key, string Default)> Options { get; init; } = [];

    /// <summary>False keeps it out of help and error messages.</summary>
    public bool IsListed { get; init; } = true;

    public string Usage =>
        $"{Name}:{string.Join(',', Options.Select(option => $"{option.Key}={option.Default}").Prepend(Target).OfType<string>())}".TrimEnd(':');

    /// <summary>One line for each kind.</summary>
    public static string Help(IEnumerable<SpecKind> kinds) => string.Join('\n', kinds.Where(kind => kind.IsListed).Select(kind => $"{kind.Usage}  {kind.Summary}"));
}
