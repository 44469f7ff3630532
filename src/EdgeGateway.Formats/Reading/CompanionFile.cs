namespace EdgeGateway.Formats.Reading;

/// <summary>Finds the files that a header names. A header is untrusted, so it reaches nothing outside its own folder.</summary>
internal static class CompanionFile
{
    private const int MaxLinks = 40;

    /// <summary>Like <see cref="Find"/>, for a file that must be there.</summary>
    public static string Resolve(string headerPath, string name) => Find(headerPath, name)
        ?? throw new InvalidDataException($"{Path.GetFileName(headerPath)} needs the file {TextFile.Quote(name)}, which is not in its folder.");

    /// <summary>The file's path, whatever its letter case, or null where there is none.</summary>
    /// <exception cref="InvalidDataException">The name, or a symbolic link on its way, leads out of the folder.</exception>
    public static string? Find(string headerPath, string name)
    {
        var parts = name.Split(['/', '\\'], StringSplitOptions.RemoveEmptyEntries).Where(part => part != ".").ToArray();
        if (name is ['/' or '\\', ..] or [_, ':', '/' or '\\', ..] || parts.Contains(".."))
        {
            throw Outside();
        }

        var links = 0;
        var folder = WithoutLinks("/", Path.GetDirectoryName(Path.GetFullPath(headerPath))!, ref links);
        var path = folder;
        foreach (var part in parts)
        {
            if (EntryNamed(path, part) is not { } entry)
            {
                return null;
            }

            path = WithoutLinks(path, entry, ref links);
            if (!(path + '/').StartsWith(folder.TrimEnd('/') + '/', StringComparison.Ordinal))
            {
                throw Outside();
            }
        }

        return File.Exists(path) ? path : null;

        InvalidDataException Outside() =>
            new($"{Path.GetFileName(headerPath)} names {TextFile.Quote(name)}, which leads outside its folder. Put the file itself beside the header.");
    }

    /// <summary>The absolute path with every symbolic link followed. The file need not exist.</summary>
    public static string RealPath(string path)
    {
        var links = 0;
        return WithoutLinks("/", Path.GetFullPath(path), ref links);
    }

    private static string? EntryNamed(string folder, string name)
    {
        if (Path.Exists(Path.Join(folder, name)))
        {
            return name;
        }

        var entries = Directory.Exists(folder) ? Directory.EnumerateFileSystemEntries(folder) : [];
        return entries.Select(Path.GetFileName).Where(entry => name.Equals(entry, StringComparison.OrdinalIgnoreCase)).ToList() switch
        {
            [] => null,
            [var only] => only,
            _ => throw new InvalidDataException($"Several files differ from {TextFile.Quote(name)} only in letter case. Rename the right one."),
        };
    }

    /// <summary>Walks <paramref name="path"/> as the kernel does, following the link at every step.</summary>
    private static string WithoutLinks(string from, string path, ref int links)
    {
        var reached = Path.IsPathRooted(path) ? "/" : from;
        foreach (var part in path.Split('/', StringSplitOptions.RemoveEmptyEntries))
        {
            var next = Path.GetFullPath(part, reached);
            var target = new FileInfo(next).LinkTarget;
            if (target is not null && ++links > MaxLinks)
            {
                throw new InvalidDataException($"The symbolic link {next} leads in a circle.");
            }

            reached = target is null ? next : WithoutLinks(reached, target, ref links);
        }

        return reached;
    }
}
