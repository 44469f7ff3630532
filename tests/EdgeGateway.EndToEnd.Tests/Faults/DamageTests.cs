using EdgeGateway.Journal.Entries;
using EdgeGateway.Signals;
using EdgeGateway.Soak;

namespace EdgeGateway.EndToEnd.Tests.Faults;

public sealed class DamageTests(Archives archives) : FaultTest, IClassFixture<Archives>
{
    private ArchiveProcess Archive => archives.Embedded.Archive;

    private string Uplink => $"[archive]\nurl = '{Archive.MqttUrl}'";

    [Fact]
    public void A_damaged_block_costs_only_itself_and_is_set_aside_and_reported()
    {
        var recording = Gateway.Record(Truth.Source, "--seconds", "40");
        var block = Damage(FilesOf(Gateway, recording, "*.egr").Single(), samplesEntry: 1);

        var daemon = Gateway.StartDaemon(Uplink);
        WaitForLog(daemon, "1 damaged entries were set aside");
        daemon.Terminate().Succeeded();
        Gateway.Upload(Archive.MqttUrl).Succeeded();

        var audit = Truth.Check(Archive, recording);
        Assert.Equal(new Gap(0, block.Envelope.Position, block.Envelope.Count, GapCause.Damaged), Assert.Single(audit.Gaps));
        Assert.Equal(40, audit.DurationSeconds);
        Assert.Equal(block.Bytes.Length, new FileInfo(Assert.Single(Directory.GetFiles(Path.Combine(Gateway.DataFolder, "damaged")))).Length);
    }

    [Fact]
    public void A_damaged_record_of_the_tail_log_costs_only_itself()
    {
        var daemon = new WatchedDaemon(Gateway, Uplink);
        daemon.Start();
        daemon.WaitForFirstSamples();
        string? LongTail() => FilesOf(Gateway, daemon.Recording, "*.tail").FirstOrDefault(tail => EntriesIn(File.ReadAllBytes(tail)).Count >= 3);
        daemon.Process.WaitUntil(() => LongTail() is not null, "three records in the tail log");
        daemon.Kill();
        var record = Damage(LongTail()!, samplesEntry: 1);

        RecordOnAndUpload(daemon);

        var gaps = Truth.Check(Archive, daemon.Recording).Gaps;
        Assert.Equal([GapCause.Damaged, GapCause.Crash], gaps.Select(gap => gap.Cause));
        Assert.Equal((record.Envelope.Position, record.Envelope.Count), (gaps[0].Position, gaps[0].Length));
    }

    [Theory]
    [InlineData("\0\0\0\0\0\0\0\0")]
    [InlineData("gw-another")]
    public void Ruined_receipts_plan_and_id_cost_nothing_and_the_same_recording_goes_on(string rubbish)
    {
        var earlier = Gateway.Record(Truth.Source, "--seconds", "20", "--archive", Archive.MqttUrl);
        var daemon = new WatchedDaemon(Gateway, Uplink);
        daemon.Start();
        daemon.WaitForFirstSamples();
        daemon.Stop();
        var idFile = Path.Combine(Gateway.DataFolder, "gateway-id");
        var id = File.ReadAllText(idFile);
        foreach (var path in new[] { idFile, Path.Combine(Gateway.DataFolder, "plan.json"), FilesOf(Gateway, earlier, "receipts").Single() })
        {
            File.WriteAllText(path, rubbish);
        }

        RecordOnAndUpload(daemon);

        Assert.Contains("plan.json was damaged", daemon.Process.Errors);
        Assert.Equal(rubbish, File.ReadAllText(Path.Combine(Gateway.DataFolder, "damaged", "plan.json")));
        Assert.Equal(id, File.ReadAllText(idFile));
        Assert.All(Gateway.List(), row => Assert.True(row.GetProperty("receipted").GetBoolean()));
        Assert.Equal(GapCause.Restart, Assert.Single(Truth.Check(Archive, daemon.Recording).Gaps).Cause);
        Truth.AssertWhole(Archive, earlier, 20);
    }

    [Fact]
    public void What_a_card_and_its_clone_record_is_all_kept_and_flagged()
    {
        var daemon = new WatchedDaemon(Gateway);
        daemon.Start();
        daemon.WaitForFirstSamples();
        daemon.Stop();
        using var clone = new GatewayProcess(Folder["clone"]);
        Copy(Gateway.DataFolder, clone.DataFolder);

        foreach (var card in new[] { Gateway, clone })
        {
            RecordOnAndUpload(new(card), card);
        }

        var export = Archive.Export(daemon.Recording, Folder["both.egr"]);
        export.Succeeded();
        Assert.Contains("clone", export.Errors + GatewayProcess.Inspect(Folder["both.egr"]).GetProperty("warnings"));
        static HashSet<Digest> DigestsIn(IEnumerable<string> files) =>
            [.. files.SelectMany(file => EntriesIn(File.ReadAllBytes(file))).Where(found => found.Entry.Envelope.Ordinal > 0).Select(found => found.Entry.Digest)];
        Assert.Equal(DigestsIn([.. FilesOf(Gateway, daemon.Recording, "*.egr"), .. FilesOf(clone, daemon.Recording, "*.egr")]), DigestsIn([Folder["both.egr"]]));
    }

    [Fact]
    public void A_restored_archive_gets_again_what_is_within_keep_days_and_is_told_of_the_rest()
    {
        using var archive = new ArchiveProcess(Folder["archive"]);
        using var hasty = new GatewayProcess(Folder["hasty"]);
        archive.Process.Terminate().Succeeded();
        Copy(archive.DataFolder, Folder["backup"]);
        archive.Restart();
        var kept = Gateway.Record(Truth.Source, "--seconds", "30", "--archive", archive.MqttUrl);
        var released = hasty.Record(Truth.Source, "--seconds", "30");
        var daemon = hasty.StartDaemon($"[archive]\nurl = '{archive.MqttUrl}'\n[storage]\nkeep_days = 0");
        daemon.WaitUntil(() => FilesOf(hasty, released, "*.egr") is [], "the receipted recording was released");
        daemon.Terminate().Succeeded();

        archive.Process.Terminate().Succeeded();
        Directory.Delete(archive.DataFolder, recursive: true);
        Directory.Move(Folder["backup"], archive.DataFolder);
        archive.Restart();
        Assert.Equal(1, archive.Export(kept, Folder["absent.egr"]).ExitCode);
        Gateway.Upload(archive.MqttUrl).Succeeded();
        hasty.Upload(archive.MqttUrl).Succeeded();

        Truth.AssertWhole(archive, kept, 30);
        var audit = Truth.Check(archive, released);
        Assert.Equal((0, 30), (audit.SampledSeconds, audit.DurationSeconds));
        Assert.All(audit.Gaps, gap => Assert.Equal(GapCause.LostInRestore, gap.Cause));
    }

    private static Entry Damage(string path, int samplesEntry)
    {
        var bytes = File.ReadAllBytes(path);
        var (offset, entry) = EntriesIn(bytes).Where(found => found.Entry.Envelope.Kind == EntryKind.Samples).ElementAt(samplesEntry);
        bytes[offset + Envelope.Size + 10] ^= 1;
        File.WriteAllBytes(path, bytes);
        return entry;
    }

    private void RecordOnAndUpload(WatchedDaemon daemon, GatewayProcess? card = null)
    {
        daemon.Start();
        daemon.WaitForFirstSamples();
        daemon.Stop();
        (card ?? Gateway).Upload(Archive.MqttUrl).Succeeded();
    }
}
