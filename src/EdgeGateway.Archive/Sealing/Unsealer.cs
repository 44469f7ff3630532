using System.Collections.Concurrent;
using EdgeGateway.Archive.Security;
using EdgeGateway.Journal.Entries;
using EdgeGateway.Journal.Reading;
using EdgeGateway.Link;
using EdgeGateway.Link.Messages;

namespace EdgeGateway.Archive.Sealing;

/// <summary>Opens what gateways have sealed, with whichever of the archive's keys they had.</summary>
internal sealed class Unsealer(ArchiveKeys keys)
{
    private const int MaxCachedKeys = 100_000;

    private readonly ConcurrentDictionary<string, RunKey> liveKeys = [];

    /// <summary>For commands that only read: a folder without keys must not be given new ones, which would pass for the lost.</summary>
    public static KeyFinder FinderIn(string? dataFolder) =>
        dataFolder is not null && KeyBackup.HasKeys(dataFolder) ? new Unsealer(ArchiveKeys.Open(dataFolder)).Find : (_, _) => null;

    public RunKey? Find(RunId run, byte[] wrappedKey) => keys.SealingKeys.Select(key => RunKey.Unwrap(run, wrappedKey, key)).FirstOrDefault(key => key is not null);

    /// <summary>A live message, sealed or not. Null if it is malformed or does not open.</summary>
    public LiveMessage? Decode(string gateway, string leaf, ReadOnlySpan<byte> json)
    {
        if (leaf == Topics.State || json.IndexOf("\"wrapped_key\""u8) < 0 || LinkJson.Decode(json, LinkJson.Default.SealedMessage) is not { } box)
        {
            return LiveMessage.Decode(leaf, json);
        }

        if (!(liveKeys.TryGetValue(gateway, out var key) && key.Wrapped.SequenceEqual(box.WrappedKey)) && (key = Find(default, box.WrappedKey)) is not null)
        {
            if (liveKeys.Count >= MaxCachedKeys)
            {
                liveKeys.Clear();
            }

            liveKeys[gateway] = key;
        }

        return LiveMessage.Decode(leaf, box.Open(key, Topics.Of(gateway, leaf)));
    }
}
