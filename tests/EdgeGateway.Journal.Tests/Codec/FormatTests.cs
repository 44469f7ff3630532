using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using EdgeGateway.Journal.Codec;
using EdgeGateway.Signals;
using static EdgeGateway.Journal.Tests.Codec.TestBlocks;

namespace EdgeGateway.Journal.Tests.Codec;

/// <summary>The format is frozen: stored journals must decode for ever. Add golden blocks, and never replace one.</summary>
public sealed class FormatTests
{
    private static readonly string Folder = Repository.PathTo("tests", "EdgeGateway.Journal.Tests", "Codec");

    [Theory]
    [InlineData("montage.bin", "Integer", 8, 900, "e39003a51931dbed9abb874944a838e10ab1160f40f35db576c5ef5a77a0496a")]
    [InlineData("wide.bin", "Integer", 140, 40, "ac650fc57f7b7a014bca0bf4fa781870faeaebceb6abf0b7f55a5140b40aeff5")]
    [InlineData("oddities.bin", "Integer", 20, 220, "5d5e2bde94778144352457844bc81302c8c0640d8935a5801330842b5bb8cc08")]
    [InlineData("singles.bin", "Float32", 14, 100, "00079162092bbd6bf900cc6a1a658617b04f25324acae6b8a09e27ebfd2541f3")]
    [InlineData("doubles.bin", "Float64", 14, 60, "3eed2112bf769364d4b361d33892a1ac5b29a582933f7988bb8baa8c01a44135")]
    [InlineData("segments.bin", "Integer", 1, 16385, "ae9f201a08d720a4eb52408581df4a1beeeb655fa5cbf5e8172f014e2f6fee48")]
    [InlineData("packed.bin", "Integer", 1, 99, "be3b2be067713e2b29c75738cca17c2c11b869783f44a87f3151db6b1bde5245")]
    public void A_golden_block_decodes_to_its_samples(string name, string type, int channels, int count, string sha256)
    {
        var block = Empty(Enum.Parse<SampleType>(type), channels, count);

        new BlockDecoder().Decode(File.ReadAllBytes(Path.Combine(Folder, "Golden", name)), block);

        Assert.Equal(sha256, Hash(block));
    }

    [Theory]
    [InlineData("DOTNET_EnableHWIntrinsic", "0")]
    [InlineData("DOTNET_MaxVectorTBitWidth", "128")]
    [InlineData("DOTNET_MaxVectorTBitWidth", "512")]
    public async Task Golden_blocks_decode_alike_at_every_vector_width(string setting, string value)
    {
        var method = $"{typeof(FormatTests).FullName}.{nameof(A_golden_block_decodes_to_its_samples)}";
        var start = new ProcessStartInfo("dotnet", [typeof(FormatTests).Assembly.Location, "-method", method]) { RedirectStandardOutput = true };
        start.Environment[setting] = value;
        using var tests = Process.Start(start)!;

        var report = await tests.StandardOutput.ReadToEndAsync(TestContext.Current.CancellationToken);

        Assert.Matches("Total: [1-9][0-9]*, Errors: 0, Failed: 0, Skipped: 0", report);
    }

    [Fact]
    public void A_decoder_that_follows_the_manual_reads_what_the_encoder_writes()
    {
        using var folder = new TempFolder();
        var random = new Random(1);
        SampleBlock[] blocks =
        [
            .. Enumerable.Range(0, 36).Select(seed => BlockGenerators.Mixed(seed, (SampleType)(seed % 3), 1 + (seed % 11), 1 + (12 * seed))),
            Of(Rhythm(random, 16_385, 3)),
            Of(Series(99, _ => Noise(random, 11))),
            Montage(140, 60),
        ];
        var arguments = blocks.SelectMany((block, i) =>
        {
            File.WriteAllBytes(folder[$"{i}"], Encode(block, i % 4 == 1 ? CodecLevel.Fast : CodecLevel.Best));
            return new[] { folder[$"{i}"], $"{block.Layout.SampleType}", $"{block.Layout.Channels.Count}", $"{block.Count}" };
        });

        var hashes = Tool.Run(Tool.Python, [Path.Combine(Folder, "spec_decoder.py"), .. arguments]).Succeeded();

        Assert.Equal(blocks.Select(Hash), hashes.Split('\n', StringSplitOptions.RemoveEmptyEntries));
    }

    /// <summary>Channels that share two rhythms at various delays, hum with a long period, and a burst, over white noise.</summary>
    private static SampleBlock Montage(int channels, int count)
    {
        var random = new Random(7);
        var (one, other, hum) = (Rhythm(random, count + 4, 4), Rhythm(random, count + 4, 3), Series(29, _ => Noise(random, 6)));
        return Of([.. Enumerable.Range(0, channels).Select(c =>
            Series(count, i => (one[i + (c % 3)] * (c % 5) / 3) + other[i + (c % 4)] + (c % 7 == 3 ? hum[i % 29] : 0) + Noise(random, i % 300 < 20 && c % 2 == 0 ? 7 : 3)))]);
    }

    private static string Hash(SampleBlock block) => Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes(block.Words)));
}
