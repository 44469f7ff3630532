namespace EdgeGateway.EndToEnd.Tests.Security;

public sealed class EnrolmentTests(SecureArchives archives) : GatewayTest, IClassFixture<SecureArchives>
{
    private ArchiveProcess Archive => archives.Embedded;

    [Theory]
    [InlineData("wss")]
    [InlineData("mqtts")]
    [InlineData("mosquitto")]
    public void An_enrolled_gateway_delivers(string way)
    {
        var (archive, broker) = archives.With(way == "mosquitto" ? way : "embedded");
        Gateway.Enrol(archive, $"kit-{way}");

        var id = Gateway.Record(Synthetic, ["--seconds", "12", "--patience", "20", .. way == "mqtts" ? ["--archive", broker] : Array.Empty<string>()]);

        AssertArchived(archive, id);
        Assert.Matches($@"kit-{way} +enrolled +\d{{4}}-", archive.Run("gateway", "list").Succeeded());
        Assert.All(
            Directory.GetFiles(Path.Combine(archive.DataFolder, "keys")).Concat(Directory.GetFiles(Gateway.DataFolder, "identity*")),
            file => Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(file)));
    }

    [Fact]
    public void A_code_works_once_in_time_and_however_it_is_typed()
    {
        var (expired, code) = (Archive.Invite("kit-late", "--hours", "0.000001"), Archive.Invite("kit-code"));
        string Refusal(string typed) => Gateway.TryEnrol(Archive.EnrolUrl, typed) is { ExitCode: not 0 } result ? result.Errors : "";

        Assert.Contains("wrong, used or expired", Refusal(expired));
        Assert.Contains("wrong, used or expired", Refusal($"{(code[0] == 'A' ? 'B' : 'A')}{code[1..]}"));
        Assert.Contains("was not sent", Refusal($"{code[..^1]}{(code[^1] == 'A' ? 'B' : 'A')}"));
        Assert.Contains("nine groups", Refusal(code[..^1]));
        Assert.Equal("kit-code", Gateway.TryEnrol($"127.0.0.1:{Archive.GatewayPort}", code.ToLowerInvariant().Replace('0', 'o').Replace('1', 'l').Split('-')).Succeeded().Trim());
        Assert.Contains("wrong, used or expired", Refusal(code));
    }

    [Fact]
    public void Recordings_from_before_enrolment_and_from_before_a_revocation_are_delivered()
    {
        var unsigned = Gateway.Record(Synthetic, "--seconds", "12", "--id", "kit-field");
        Assert.Contains("gateway add kit-field", Gateway.TryEnrol(Archive.EnrolUrl, Archive.Invite("kit-other")).Errors);
        Gateway.Enrol(Archive, "kit-field");
        var signed = Gateway.Record(Synthetic, "--seconds", "12", "--offline");
        Archive.Run("gateway", "revoke", "kit-field").Succeeded();

        Gateway.Enrol(Archive, "kit-field");
        GatewayProcess.Run("upload", "--data", Gateway.DataFolder, "--patience", "20").Succeeded();

        AssertArchived(Archive, unsigned);
        AssertArchived(Archive, signed);
    }

    [Fact]
    public void A_damaged_identity_is_mended_from_its_copy_and_never_turns_signing_off()
    {
        Gateway.Enrol(Archive, "kit-worn");
        var files = Directory.GetFiles(Gateway.DataFolder, "identity*");
        File.WriteAllText(Path.Combine(Gateway.DataFolder, "identity.json"), "");
        Gateway.Record(Synthetic, "--seconds", "1", "--patience", "20");
        Assert.Equal(File.ReadAllText(files[0]), File.ReadAllText(files[1]));

        Array.ForEach(files, file => File.WriteAllText(file, File.ReadAllText(file).Replace("kit-worn", "kit-torn", StringComparison.Ordinal)));

        Assert.Contains("Enrol the gateway again", GatewayProcess.Run("record", "--source", Synthetic, "--data", Gateway.DataFolder, "--seconds", "1").Errors);
        Gateway.Enrol(Archive, "kit-worn");
    }

    [Fact]
    public void A_certificate_is_renewed_once_it_is_a_month_old_by_the_archives_clock()
    {
        Gateway.Enrol(Archive, "kit-aged");
        string SerialAfterUpload()
        {
            Gateway.Record(Synthetic, "--seconds", "1");
            using var certificate = RawClient.CertificateOf(Gateway);
            return certificate.SerialNumber;
        }

        var first = SerialAfterUpload();
        Assert.Equal(first, SerialAfterUpload());

        Archive.Sql($"UPDATE gateway_certificates SET expires_at = expires_at - interval '31 days' WHERE serial = '\\x{first}'");

        var renewed = SerialAfterUpload();
        Assert.NotEqual(first, renewed);
        Assert.Equal(renewed, SerialAfterUpload());
    }

    [Theory]
    [InlineData("embedded", "-20y")]
    [InlineData("embedded", "+30y")]
    [InlineData("mosquitto", "-20y")]
    [InlineData("mosquitto", "+30y")]
    public void A_wrong_clock_keeps_no_gateway_out_and_the_archive_dates_its_recording(string kind, string offset)
    {
        Repository.Require(File.Exists("/usr/bin/faketime"), "faketime is not installed (apt-get install faketime).");
        var archive = archives.With(kind).Archive;
        string Run(params string[] command) =>
            Tool.Run("faketime", ["--exclude-monotonic", "-f", offset, Programs.Gateway, .. command, "--data", Gateway.DataFolder]).Succeeded().Trim();

        Run("enrol", "--archive", archive.EnrolUrl, "--code", archive.Invite($"kit-clock{offset.Replace('+', '0')}"));
        var id = Run("record", "--source", Synthetic, "--seconds", "2", "--patience", "20");

        AssertArchived(archive, id);
        var start = GatewayProcess.Inspect(Folder["archive.egr"]).GetProperty("start_time").GetDateTime();
        Assert.InRange(start, DateTime.Now.AddMinutes(-5), DateTime.Now);
    }

    private void AssertArchived(ArchiveProcess archive, string id)
    {
        Gateway.Export(id, Folder["card.egr"]).Succeeded();
        archive.Export(id, Folder["archive.egr"]).Succeeded();
        Assert.Equal(File.ReadAllBytes(Folder["card.egr"]), File.ReadAllBytes(Folder["archive.egr"]));
    }
}
