using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using System.Text.RegularExpressions;
using EdgeGateway.Journal.Entries;
using EdgeGateway.Signals;

namespace EdgeGateway.Journal.Tests.Entries;

public sealed partial class PayloadTests
{
    private static readonly Payloads Types = Payloads.Default;

    /// <summary>The examples have every field, so this fails when a type gains, loses or renames one.</summary>
    [Fact]
    public void The_manual_shows_each_payload_exactly_as_it_is_stored()
    {
        JsonTypeInfo[] types = [Types.RunHeader, Types.ListMarker, Types.ImpedanceDetails, Types.GapDetails, Types.ClockAnchor, Types.Attachment, Types.Checkpoint, Types.Loss];
        var examples = JsonBlocks().Matches(File.ReadAllText(Repository.PathTo("docs", "journal-format.md"))).Select(match => match.Groups[1].Value).ToList();

        Assert.Equal(types.Length, examples.Count);
        Assert.All(examples.Zip(types), pair =>
            Description.AssertSame(JsonNode.Parse(pair.First), JsonSerializer.SerializeToNode(JsonSerializer.Deserialize(pair.First, pair.Second), pair.Second)));
    }

    [Fact]
    public void Every_member_of_a_stored_enum_has_a_word_of_its_own()
    {
        Check(Types.SampleType);
        Check(Types.ChannelKind);
        Check(Types.GapAccuracy);
        Check(Types.ClockQuality);

        static void Check<T>(JsonTypeInfo<T> type)
            where T : struct, Enum => Assert.All(Enum.GetValues<T>(), value => Assert.Equal(value, Parse(JsonSerializer.Serialize(value, type), type)));
    }

    [Fact]
    public void A_later_version_may_add_fields_and_words()
    {
        var channel = Parse("""{"name":"a","unit":"","scale":1,"kind":"fnirs","optode":{"nm":[760]}}""", Types.Channel);
        var gap = Parse("""{"cause":"flood","accuracy":"guessed","depth_m":2}""", Types.GapDetails);
        var anchor = Parse("""{"boot":"b","boot_seconds":1,"utc":"2026-03-01T12:00:00Z","quality":"gnss"}""", Types.ClockAnchor);

        Assert.Equal((ChannelKind.Other, GapAccuracy.Unknown, ClockQuality.Unset), (channel.Kind, gap.Accuracy, anchor.Quality));
    }

    [Fact]
    public void An_unknown_sample_type_is_not_guessed_at() =>
        Assert.Contains("Upgrade", Assert.Throws<InvalidDataException>(() => Parse("""{"rate_hz":1,"sample_type":"float16","channels":[]}""", Types.StreamLayout)).Message);

    [Theory]
    [InlineData("+05:45", 345)]
    [InlineData("-03:30", -210)]
    [InlineData("+00:00", 0)]
    public void An_offset_from_utc_is_spelt_as_in_iso_8601(string text, int minutes)
    {
        Assert.Equal(text, (string?)JsonSerializer.SerializeToNode(TimeSpan.FromMinutes(minutes), Types.TimeSpan));
        Assert.Equal(TimeSpan.FromMinutes(minutes), Parse($"\"{text}\"", Types.TimeSpan));
    }

    private static T Parse<T>(string json, JsonTypeInfo<T> type) => Payloads.Parse(Encoding.UTF8.GetBytes(json), type);

    [GeneratedRegex("```json\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex JsonBlocks();
}
