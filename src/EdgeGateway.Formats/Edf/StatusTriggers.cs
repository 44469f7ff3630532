using EdgeGateway.Signals;

namespace EdgeGateway.Formats.Edf;

/// <summary>Finds triggers in a BioSemi Status channel: every change of its low 16 bits to a code other than zero.</summary>
internal sealed class StatusTriggers(ChannelAddress status)
{
    private const int TriggerBits = 0xFFFF;

    private int? previous;

    public IEnumerable<Marker> In(SampleBlock block)
    {
        var markers = new List<Marker>();
        var words = block.Stream == status.Stream ? block.Row(status.Index) : [];
        for (var i = 0; i < words.Length; i++)
        {
            var code = words[i] & TriggerBits;
            if (code != (previous ?? code) && code != 0)
            {
                markers.Add(new(block.Layout.SecondsAt(block.Position + i), 0, Marker.Stimulus, $"S{code,3}"));
            }

            previous = code;
        }

        return markers;
    }
}
