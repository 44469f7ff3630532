using EdgeGateway.Journal.Entries;
using EdgeGateway.Journal.Storage;

namespace EdgeGateway.Journal.Reading;

/// <summary>The entries of one recording, wherever they are kept: in a file, on a gateway's card or in the archive.</summary>
internal interface IEntrySource : IDisposable
{
    /// <summary>In any order, with or without repeats.</summary>
    IReadOnlyList<IndexedEntry> Index { get; }

    /// <summary>One result for each entry asked for, in order: null where it is damaged. An entry is valid until the next.</summary>
    IEnumerable<Entry?> Load(IEnumerable<IndexedEntry> entries);

    /// <summary>The gap's cause where an entry is absent and no note says why.</summary>
    string CauseOfAbsence(RunId run, long number);
}

/// <summary>Gives the key of a sealed run, or null where the reader has none.</summary>
internal delegate RunKey? KeyFinder(RunId run, byte[] wrappedKey);
