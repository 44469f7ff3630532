using System.Text.Json.Nodes;
using EdgeGateway.Journal.Entries;
using static EdgeGateway.Journal.Tests.Description;

namespace EdgeGateway.Journal.Tests.Format;

/// <summary>The format is frozen: stored journals must read for ever. Add golden journals, and never replace one.</summary>
public sealed class JournalFormatTests : IDisposable
{
    private static readonly string Golden = Repository.PathTo("tests", "EdgeGateway.Journal.Tests", "Format", "Golden", "version-1");

    private readonly TestJournal journal = new();

    public void Dispose() => journal.Dispose();

    [Fact]
    public void The_golden_journal_reads_the_same_here_and_by_the_manual()
    {
        using var key = TestJournal.ArchiveKey();
        using var signer = TestJournal.GatewayKey();
        var (bytes, expected) = (File.ReadAllBytes(Golden + ".egr"), JsonNode.Parse(File.ReadAllText(Golden + ".json")));
        using var recording = journal.Open(bytes, key);

        AssertSame(expected, recording.Describe());
        AssertSame(expected, ReadByTheManual(bytes, withKeys: true));
        Assert.Equal(TestJournal.Header.Streams.SelectMany(stream => stream.Channels), recording.Header.Streams.SelectMany(stream => stream.Channels));
        Assert.Equal(TestJournal.Noon, recording.Header.Start!.Local - recording.Header.Start.UtcOffset);
        Assert.All(TestJournal.Split(bytes), entry => Assert.True(entry.IsSignedBy(signer)));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_reader_that_follows_the_manual_reads_what_the_writer_writes(bool withKeys)
    {
        using var key = withKeys ? TestJournal.ArchiveKey() : null;
        var bytes = journal.RecordEventful();
        using var recording = journal.Open(bytes, key);

        AssertSame(ReadByTheManual(bytes, withKeys), recording.Describe());
    }

    [Fact]
    public void Both_readers_make_the_same_of_entries_that_are_shuffled_and_partly_missing()
    {
        using var key = TestJournal.ArchiveKey();
        var entries = TestJournal.Split(journal.RecordEventful());
        for (var seed = 0; seed < 6; seed++)
        {
            var random = new Random(seed);
            var bytes = TestJournal.Join(entries.Where(entry => entry.Envelope.Kind == EntryKind.Header || random.Next(5) > 0).OrderBy(_ => random.Next()));
            using var recording = journal.Open(bytes, key);

            AssertSame(ReadByTheManual(bytes, withKeys: true), recording.Describe());
        }
    }

    private JsonNode? ReadByTheManual(byte[] bytes, bool withKeys)
    {
        using var archive = TestJournal.ArchiveKey();
        using var gateway = TestJournal.GatewayKey();
        string[] keys = [journal.Folder["archive.pem"], journal.Folder["gateway.pem"]];
        File.WriteAllText(keys[0], archive.ExportPkcs8PrivateKeyPem());
        File.WriteAllText(keys[1], gateway.ExportSubjectPublicKeyInfoPem());
        return JsonNode.Parse(Tool.Run(Tool.Python, [Repository.PathTo("tests", "peers", "read_egr.py"), journal.Save(bytes), .. withKeys ? keys : []]).Succeeded());
    }
}
