using System.Text.RegularExpressions;

namespace EdgeGateway.EndToEnd.Tests.Transfer;

public sealed class TransferTests : GatewayTest, IClassFixture<TransferTests.Server>
{
    private const string AllReceipted = "Everything is receipted.\n";

    private readonly Server server;

    public TransferTests(Server server)
    {
        this.server = server;
        Directory.CreateDirectory(Stick);
    }

    private string Stick => Folder["stick"];

    private string Receipts => Path.Combine(Directory.GetDirectories(Stick, "edge-*").Single(), "receipts.txt");

    private string[] Journals => Directory.GetFiles(Stick, "*.egr", SearchOption.AllDirectories);

    [Fact]
    public void A_recording_travels_bit_for_bit_and_its_receipts_reach_a_running_daemon()
    {
        var id = Gateway.Record(Synthetic, "--seconds", "35");
        var daemon = Gateway.StartDaemon($"[recording]\nsource = '{Synthetic}'");
        daemon.WaitUntil(() => daemon.Errors.Contains("from second", StringComparison.Ordinal), "the recording began");
        Transfer().Succeeded();
        Assert.All(Journals, path => Assert.Matches(@"^edge-[a-z0-9-]+/[a-f0-9-]+/[a-f0-9-]+\.egr$", Path.GetRelativePath(Stick, path)));

        Assert.Equal(Archive("import", "--trial", Stick).Succeeded(), Archive("import", "--trial", Stick).Succeeded());
        Transfer().Succeeded();

        Assert.True(Gateway.List().Single(row => row.GetProperty("id").GetString() == id).GetProperty("receipted").GetBoolean());
        Assert.DoesNotContain(Journals, path => path.Contains(id, StringComparison.Ordinal));
        Archive("export", id, Folder["there.egr"]).Succeeded();
        Gateway.Export(id, Folder["here.egr"]).Succeeded();
        Assert.Equal(File.ReadAllBytes(Folder["here.egr"]), File.ReadAllBytes(Folder["there.egr"]));
        Assert.False(daemon.HasExited);
    }

    [Fact]
    public void What_a_restored_archive_lacks_travels_again_and_an_old_receipt_does_not_hide_that()
    {
        var id = Gateway.Record(Synthetic, "--seconds", "35");
        Transfer().Succeeded();
        Archive("import", "--trial", Stick).Succeeded();
        var old = File.ReadAllBytes(Receipts);
        Assert.Equal(AllReceipted, Transfer().Succeeded());

        using var restored = new PostgresProcess();
        ToolResult Restored(params string[] arguments) => Tool.Run(Programs.Archive, [.. arguments, "--data", Folder["archive"], "--database", restored.ConnectionString]);
        Restored("import", "--trial", Stick).Succeeded();
        Assert.StartsWith("1 files", Transfer().Succeeded());
        File.WriteAllBytes(Receipts, old);
        var replayed = Transfer();

        Assert.StartsWith("1 files", replayed.Succeeded());
        Assert.Contains("older", replayed.Errors);
        Restored("import", "--trial", Stick).Succeeded();
        Assert.Equal(AllReceipted, Transfer().Succeeded());
        Assert.Contains("35 s = 35 s samples\n", Restored("verify", id).Succeeded());
    }

    [Fact]
    public void A_receipt_for_other_entries_counts_for_nothing()
    {
        Gateway.Record(Synthetic, "--seconds", "5");
        Transfer().Succeeded();
        Archive("import", "--trial", Stick).Succeeded();
        File.WriteAllText(Receipts, Regex.Replace(File.ReadAllText(Receipts), "[0-9a-f]{64}", new string('0', 64)));

        Transfer();

        Assert.False(Assert.Single(Gateway.List()).GetProperty("receipted").GetBoolean());
    }

    [Fact]
    public void Bad_files_on_the_stick_are_named_and_the_next_trip_mends_the_damage()
    {
        var id = Gateway.Record(Synthetic, "--seconds", "35");
        Transfer().Succeeded();
        VerifyTests.DamageSecondBlock(Assert.Single(Journals), 200);
        File.WriteAllText(Path.Combine(Stick, "junk.EGR"), string.Concat(Enumerable.Repeat("EGRE", 10_000)));
        File.CreateSymbolicLink(Path.Combine(Stick, "loop"), Stick);
        Tool.Run("mkfifo", Path.Combine(Stick, "pipe.egr")).Succeeded();

        var import = Archive("import", "--trial", Stick);

        Assert.Equal(1, import.ExitCode);
        Assert.All(["3 files were not taken", "bytes are damaged", "junk.EGR: It holds no journal entries", "pipe.egr: It is empty"], words => Assert.Contains(words, import.Errors));
        var verify = Archive("verify", id);
        Assert.Equal((1, true), (verify.ExitCode, verify.Output.Contains("25 s samples + 10 s missing", StringComparison.Ordinal)));
        Transfer().Succeeded();
        Archive("import", "--trial", Path.GetDirectoryName(Receipts)!).Succeeded();
        Assert.Equal(AllReceipted, Transfer().Succeeded());
        Archive("verify", id).Succeeded();
    }

    [Fact]
    public void An_entry_damaged_on_the_card_is_declared_lost_and_the_rest_is_receipted()
    {
        var id = Gateway.Record(Synthetic, "--seconds", "35");
        VerifyTests.DamageSecondBlock(Directory.GetFiles(Gateway.DataFolder, "*.egr", SearchOption.AllDirectories).Single(), 200);
        for (var trip = 0; trip < 2; trip++)
        {
            Transfer().Succeeded();
            Archive("import", "--trial", Stick).Succeeded();
        }

        Assert.Equal(AllReceipted, Transfer().Succeeded());
        Assert.Contains("25 s samples + 10 s gap (damaged entry)", Archive("verify", id).Succeeded());
    }

    [Fact]
    public void A_stick_that_is_absent_or_fails_gives_one_message_and_loses_nothing()
    {
        var id = Gateway.Record(Synthetic, "--seconds", "5", "--id", "kit-07");
        Assert.Contains("Is the stick mounted?", GatewayProcess.Run("transfer", "--data", Gateway.DataFolder, Folder["absent"]).Errors);
        Directory.CreateDirectory(Path.Combine(Stick, "edge-kit-07"));
        File.WriteAllText(Path.Combine(Stick, "edge-kit-07", id), "in the way");

        var failed = Transfer();

        Assert.Equal(1, failed.ExitCode);
        Assert.Contains("The copy stopped after 0 files", failed.Errors);
        File.Delete(Path.Combine(Stick, "edge-kit-07", id));
        Transfer().Succeeded();
        Assert.Contains("5 s = 5 s samples", GatewayProcess.Run("verify", Assert.Single(Journals)).Succeeded());
    }

    private ToolResult Transfer() => GatewayProcess.Run("transfer", "--data", Gateway.DataFolder, Stick);

    private ToolResult Archive(params string[] arguments) => Tool.Run(Programs.Archive, [.. arguments, "--data", Folder["archive"], "--database", server.Postgres.ConnectionString]);

    public sealed class Server : IDisposable
    {
        internal PostgresProcess Postgres { get; } = new();

        public void Dispose() => Postgres.Dispose();
    }
}
