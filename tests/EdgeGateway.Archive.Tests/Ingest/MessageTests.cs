using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using System.Text.RegularExpressions;
using EdgeGateway.Archive.Ingest;
using EdgeGateway.Link;
using EdgeGateway.Link.Messages;

namespace EdgeGateway.Archive.Tests.Ingest;

public sealed partial class MessageTests
{
    [Fact]
    public void The_manual_shows_each_message_exactly_as_it_is_sent()
    {
        var json = LinkJson.Default;
        JsonTypeInfo[] types = [json.Query, json.Receipt, json.StateMessage, json.ImpedanceMessage, json.QualityMessage, json.PreviewMessage, json.SealedMessage];
        var examples = JsonBlocks().Matches(File.ReadAllText(Repository.PathTo("docs", "mqtt.md"))).Select(match => match.Groups[1].Value).ToList();

        Assert.Equal(types.Length, examples.Count);
        foreach (var (example, type) in examples.Zip(types))
        {
            var sent = LinkJson.Encode(System.Text.Json.JsonSerializer.Deserialize(example.Insert(1, "\"added_later\": [1],"), type)!);

            Assert.True(JsonNode.DeepEquals(JsonNode.Parse(example), JsonNode.Parse(sent)), Encoding.UTF8.GetString(sent));
        }
    }

    [Fact]
    public void An_upload_begins_as_the_manual_says() =>
        Assert.Equal(new(new(0x0123456789abcdef), 258), Upload.Decode(Convert.FromHexString("01000000" + "02010000" + "0123456789abcdef"))!.Ticket);

    [Fact]
    public void A_signed_receipt_counts_only_unchanged()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var receipt = new Receipt(1, "gw", new(new(1), 1), DateTime.UnixEpoch, [new(0, 41, default)]);
        var signed = receipt.Encode(key);

        Assert.Equal(receipt.Ranges, Receipt.Decode(signed, key)!.Ranges);
        Assert.Null(Receipt.Decode(receipt.Encode(null), key));
        Assert.Null(Receipt.Decode(Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(signed).Replace(":41,", ":42,")), key));
    }

    [Fact]
    public async Task A_busy_gateway_is_cut_off_at_its_limit_and_holds_up_no_other()
    {
        var (queue, served) = (new IngestQueue(), new List<string>());
        var taken = Enumerable.Range(0, 100).Count(_ => queue.TryAdd(new("busy", Topics.Journal, new byte[1])));
        Assert.True(queue.TryAdd(new("quiet", Topics.Journal, new byte[1])));
        using var done = CancellationTokenSource.CreateLinkedTokenSource(TestContext.Current.CancellationToken);

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => queue.ServeAsync(
            message =>
            {
                served.Add(message.Gateway);
                return served.Count > taken ? done.CancelAsync() : Task.CompletedTask;
            },
            done.Token));

        Assert.Equal((32, 1), (taken, served.IndexOf("quiet")));
    }

    [GeneratedRegex("```json\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex JsonBlocks();
}
