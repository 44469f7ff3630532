using System.Text.Json;
using EdgeGateway.Journal.Entries;
using EdgeGateway.Journal.Storage;

namespace EdgeGateway.EndToEnd.Tests;

public sealed class VerifyTests : GatewayTest
{
    [Fact]
    public void A_whole_recording_passes_on_the_card_and_as_a_file()
    {
        var id = Gateway.Record(Synthetic, "--seconds", "35");
        Gateway.Export(id, Folder["whole.egr"]).Succeeded();

        Assert.Contains("stream 0: 35 s = 35 s samples\n", GatewayProcess.Run("verify", "--data", Gateway.DataFolder).Succeeded());
        var verdict = JsonElement.Parse(GatewayProcess.Run("verify", Folder["whole.egr"], "--json").Succeeded())[0];
        Assert.Equal((id, true, 35), (verdict.GetProperty("id").GetString(), verdict.GetProperty("ended").GetBoolean(), verdict.GetProperty("streams")[0].GetProperty("samples_s").GetDouble()));
    }

    [Theory]
    [InlineData(20, "1 entries are missing")]
    [InlineData(Envelope.Size + 5, "1 entries are damaged")]
    public void One_flipped_bit_fails_with_one_message_and_costs_one_block(int offset, string message)
    {
        var id = Gateway.Record(Synthetic, "--seconds", "35");
        DamageSecondBlock(Directory.GetFiles(Path.Combine(Gateway.DataFolder, "recordings", id), "*.egr").Single(), offset);

        var result = GatewayProcess.Run("verify", "--data", Gateway.DataFolder, id);

        Assert.Equal(1, result.ExitCode);
        Assert.Contains(message, Assert.Single(result.Errors.Trim().Split('\n')));
        Assert.Contains("35 s = 25 s samples + 10 s missing", result.Output);
    }

    [Fact]
    public void A_truncated_file_fails()
    {
        Gateway.Export(Gateway.Record(Synthetic, "--seconds", "5"), Folder["cut.egr"]).Succeeded();
        File.WriteAllBytes(Folder["cut.egr"], File.ReadAllBytes(Folder["cut.egr"])[..^10]);

        var result = GatewayProcess.Run("verify", Folder["cut.egr"]);

        Assert.Equal(1, result.ExitCode);
        Assert.Contains("truncated", result.Errors);
    }

    internal static void DamageSecondBlock(string path, int offset)
    {
        using var file = new LinuxDisk("/").OpenToWrite(path);
        var at = EntryFile.Index(file, 0, file.Length).Where(entry => entry.Envelope.Kind == EntryKind.Samples).ElementAt(1).Offset + offset;
        var one = new byte[1];
        file.Read(at, one);
        file.Write(at, [(byte)(one[0] ^ 1)]);
    }
}
