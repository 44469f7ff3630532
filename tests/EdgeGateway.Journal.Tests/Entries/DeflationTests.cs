using System.IO.Compression;
using EdgeGateway.Journal.Entries;
using EdgeGateway.Signals;

namespace EdgeGateway.Journal.Tests.Entries;

public sealed class DeflationTests
{
    [Fact]
    public void A_marker_for_every_heartbeat_costs_a_few_bytes_each()
    {
        using var journal = new TestJournal();
        var beats = Enumerable.Range(0, 1000).Select(beat => new Marker(beat * 0.75, 0, Marker.Comment, "N")).ToList();
        using (var writer = journal.Start())
        {
            beats.ForEach(beat => writer.Append(beat, journal.BootSeconds));
            writer.End("stopped");
        }

        using var recording = journal.Open();
        Assert.Equal(beats, recording.Markers);
        Assert.InRange(journal.Bytes().Length, 1, 10 * beats.Count);
    }

    [Fact]
    public void A_payload_that_inflates_past_the_limit_is_refused()
    {
        using var bomb = new MemoryStream();
        using (var zlib = new ZLibStream(bomb, CompressionLevel.Optimal))
        {
            zlib.Write(new byte[Envelope.MaxPayloadBytes + 1]);
        }

        Assert.Contains("inflates", Assert.Throws<InvalidDataException>(() => Payloads.Parse(bomb.ToArray(), Payloads.Default.ListMarker)).Message);
    }
}
