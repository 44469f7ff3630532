using System.Text.Json;
using System.Text.Json.Serialization;
using EdgeGateway.Signals;

namespace EdgeGateway.Formats.Csv;

/// <summary>One fact that a table of numbers cannot show. An export lists them down its last column, one JSON object a cell.</summary>
internal sealed record CsvNote
{
    /// <summary>Comes first, and says how many notes and markers follow, so that a reader can tell when some are lost.</summary>
    public Contents? Recording { get; init; }

    /// <summary>Opens a stream. Its channels follow.</summary>
    public StreamFacts? Stream { get; init; }

    /// <summary>The heading of the column that holds <see cref="Channel"/>.</summary>
    public string? Column { get; init; }

    public Channel? Channel { get; init; }

    public Gap? Gap { get; init; }

    public ImpedanceCheck? Impedances { get; init; }

    public static CsvNote Parse(CsvRow row, int column)
    {
        try
        {
            return JsonSerializer.Deserialize(row[column], CsvNoteJson.Default.CsvNote) ?? throw new JsonException();
        }
        catch (JsonException)
        {
            throw row.Problem(column, $"is not what an export writes. Restore the cell, or delete the columns from '{CsvExport.MarkerHeadings[0]}' on.");
        }
    }

    public string ToJson() => JsonSerializer.Serialize(this, CsvNoteJson.Default.CsvNote);

    internal sealed record Contents(int Notes, int Markers, StartTime? Start = null, string? Source = null);

    /// <param name="Length">In samples, gaps included.</param>
    internal sealed record StreamFacts(double RateHz, long Length, bool Integers, string? Device = null);
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    UseStringEnumConverter = true,
    RespectNullableAnnotations = true)]
[JsonSerializable(typeof(CsvNote))]
internal sealed partial class CsvNoteJson : JsonSerializerContext;
