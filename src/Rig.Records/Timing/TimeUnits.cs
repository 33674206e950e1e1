namespace Rig.Records.Timing;

/// <summary>Units of time as symbols, and as words in the languages that instruments and spreadsheets write.</summary>
internal static class TimeUnits
{
    private static readonly (double Seconds, string Words)[] Whole =
    [
        (1, " s sec secs second seconds sek sekunde sekunden seconde secondes seconden secondi secondo seg segundo "
            + "segundos secunde sekund sekunder sekundy sekundach sekundách sekuntia sekunteina saniye másodperc detik "
            + "giây с сек секунд секунда секунды секунди секундах 秒 초 "),
        (1e-3, " ms msec msecs msek mseg millis мс мсек "),
        (1e-6, " us µs μs usec usecs µsec μsec micros мкс мксек "),
        (1e-9, " ns nsec nanos нс "),
        (1e-12, " ps "),
        (60, " min mins minute minutes minuten minuti minuto minutos minuter minuty мин минуты 分 分钟 分鐘 분 "),
        (3600, " h hr hrs hour hours stunde stunden heure heures hora horas uur uren ч часы 小时 小時 "),
        (86400, " day days tage jours días giorni "),
    ];

    private static readonly (double Seconds, string[] Spellings)[] Prefixes =
    [
        (1e-3, ["milli", "mili", "милли", "мили", "мілі", "毫", "ミリ", "밀리"]),
        (1e-6, ["micro", "mikro", "микро", "мікро", "微", "マイクロ", "마이크로"]),
        (1e-9, ["nano", "нано", "纳", "納", "奈", "ナノ", "나노"]),
    ];

    /// <summary>After a prefix these can only start a word for seconds, whatever ending its grammar gives it.</summary>
    private static readonly string[] SecondStems =
        ["sec", "sek", "seg", "sseg", "saniye", "detik", "giây", "сек", "秒", "초"];

    /// <summary>The word for "in", as in "Temps en ms".</summary>
    public static string[] Prepositions { get; } = ["in", "en", "em", "i", "v", "w", "в", "у"];

    /// <summary>How many seconds a unit of time is, or null for any other unit.</summary>
    public static double? Seconds(string? unit)
    {
        var words = (unit ?? "").ToLowerInvariant().Split([' ', '-', '.'], StringSplitOptions.RemoveEmptyEntries);
        var word = string.Concat(words is [var first, _, ..] && Prepositions.Contains(first) ? words[1..] : words);
        if (word.Length == 0)
        {
            return null;
        }

        foreach (var (seconds, spellings) in Prefixes)
        {
            if (Array.Exists(spellings, prefix => StartsWith(word, prefix) && IsSeconds(word[prefix.Length..])))
            {
                return seconds;
            }
        }

        var padded = $" {word} ";
        return Array.Find(Whole, whole => whole.Words.Contains(padded, StringComparison.Ordinal)).Seconds
            is > 0 and var size ? size : null;
    }

    private static bool IsSeconds(string word) => Array.Exists(SecondStems, stem => StartsWith(word, stem));

    private static bool StartsWith(string word, string start) => word.StartsWith(start, StringComparison.Ordinal);
}
