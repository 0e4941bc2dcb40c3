package org.tbdynamics.io;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The two-letter ISO 3166 code of each country, by its names and other codes. */
final class CountryCodes {
    /** Names in use at WHO, the UN, the World Bank and Our World in Data that the JDK lacks in some version. */
    private static final String OTHER_NAMES = """
            BN Brunei Darussalam; BO Bolivia (Plurinational State of); BS Bahamas, The; CD DR Congo; CD DRC
            CD Democratic Republic of the Congo; CD Democratic Republic of Congo; CD Congo, Dem. Rep.
            CG Congo; CG Congo, Rep.; CG Republic of the Congo; CI Ivory Coast; CV Cabo Verde; CV Cape Verde
            CZ Czech Republic; EG Egypt, Arab Rep.; FM Micronesia (Federated States of); FM Micronesia, Fed. Sts.
            FM Micronesia (country); GB UK; GB United Kingdom of Great Britain and Northern Ireland; GM Gambia, The
            HK Hong Kong; HK China, Hong Kong SAR; IR Iran (Islamic Republic of); IR Iran, Islamic Rep.
            KG Kyrgyz Republic; KP Democratic People's Republic of Korea; KP Korea, Dem. People's Rep.
            KR Republic of Korea; KR Korea, Rep.; LA Lao PDR; LA Lao People's Democratic Republic
            MD Republic of Moldova; MM Myanmar; MO Macao; MO China, Macao SAR; NL Netherlands (Kingdom of the)
            PR Puerto Rico (US); PS Palestine; PS West Bank and Gaza; RU Russian Federation; SK Slovak Republic
            PS occupied Palestinian territory, including east Jerusalem; SO Somalia, Fed. Rep.
            SY Syrian Arab Republic; SZ Swaziland; TL East Timor; TR Turkey; TR Türkiye
            TZ United Republic of Tanzania; US United States of America; VC Saint Vincent and the Grenadines
            VE Venezuela (Bolivarian Republic of); VE Venezuela, RB; YE Yemen, Rep.
            CD Dem. Republic of the Congo; KP Dem. People's Rep. of Korea; KP Dem. People's Republic of Korea
            LA Lao People's Dem. Republic; FM Micronesia (Fed. States of); PS State of Palestine
            TW China, Taiwan Province of China; VI United States Virgin Islands""";

    /** The numeric codes that ISO shares with the UN, as WHO's files and World Population Prospects 2019 have them. */
    private static final String NUMBERS = """
            AD20 AE784 AF4 AG28 AI660 AL8 AM51 AO24 AR32 AS16 AT40 AU36 AW533 AZ31 BA70 BB52 BD50 BE56 BF854 BG100
            BH48 BI108 BJ204 BL652 BM60 BN96 BO68 BQ535 BR76 BS44 BT64 BW72 BY112 BZ84 CA124 CD180 CF140 CG178 CH756
            CI384 CK184 CL152 CM120 CN156 CO170 CR188 CU192 CV132 CW531 CY196 CZ203 DE276 DJ262 DK208 DM212 DO214
            DZ12 EC218 EE233 EG818 EH732 ER232 ES724 ET231 FI246 FJ242 FK238 FM583 FO234 FR250 GA266 GB826 GD308
            GE268 GF254 GH288 GI292 GL304 GM270 GN324 GP312 GQ226 GR300 GT320 GU316 GW624 GY328 HK344 HN340 HR191
            HT332 HU348 ID360 IE372 IL376 IM833 IN356 IQ368 IR364 IS352 IT380 JM388 JO400 JP392 KE404 KG417 KH116
            KI296 KM174 KN659 KP408 KR410 KW414 KY136 KZ398 LA418 LB422 LC662 LI438 LK144 LR430 LS426 LT440 LU442
            LV428 LY434 MA504 MC492 MD498 ME499 MF663 MG450 MH584 MK807 ML466 MM104 MN496 MO446 MP580 MQ474 MR478
            MS500 MT470 MU480 MV462 MW454 MX484 MY458 MZ508 NA516 NC540 NE562 NG566 NI558 NL528 NO578 NP524 NR520
            NU570 NZ554 OM512 PA591 PE604 PF258 PG598 PH608 PK586 PL616 PM666 PR630 PS275 PT620 PW585 PY600 QA634
            RE638 RO642 RS688 RU643 RW646 SA682 SB90 SC690 SD729 SE752 SG702 SH654 SI705 SK703 SL694 SM674 SN686
            SO706 SR740 SS728 ST678 SV222 SX534 SY760 SZ748 TC796 TD148 TG768 TH764 TJ762 TK772 TL626 TM795 TN788
            TO776 TR792 TT780 TV798 TW158 TZ834 UA804 UG800 US840 UY858 UZ860 VA336 VC670 VE862 VG92 VI850 VN704
            VU548 WF876 WS882 YE887 YT175 YU891 ZA710 ZM894 ZW716""";

    private static final Map<String, String> BY_NAME = byName();
    private static final Map<String, String> BY_NUMBER = byNumber();

    private CountryCodes() {}

    /** Returns the code for the key of a name or of a code in letters, or null. */
    static @Nullable String ofName(String key) {
        return BY_NAME.get(key);
    }

    /** Returns the code for the key of a numeric code, or null. */
    static @Nullable String ofNumber(String key) {
        return BY_NUMBER.get(key);
    }

    private static Map<String, String> byName() {
        Map<String, String> codes = new HashMap<>();
        for (String code : Locale.getISOCountries()) {
            Locale country = new Locale.Builder().setRegion(code).build();
            Stream.of(
                            code,
                            country.getISO3Country(),
                            country.getDisplayCountry(Locale.ENGLISH),
                            country.getDisplayCountry(Locale.SIMPLIFIED_CHINESE))
                    .forEach(name -> codes.put(key(name), code));
        }
        Pattern.compile("; |\n")
                .splitAsStream(OTHER_NAMES)
                .forEach(entry -> codes.put(key(entry.substring(3)), entry.substring(0, 2)));
        return Map.copyOf(codes);
    }

    /** Returns a name or code without its case, spaces, punctuation and leading zeros. */
    static String key(String name) {
        String plain = HeaderMatcher.key(name).replace("&", "and");
        if (plain.startsWith("st ") || plain.startsWith("st. ")) {
            plain = "saint" + plain.substring(2);
        }
        StringBuilder key = new StringBuilder();
        for (int i = 0; i < plain.length(); i++) {
            char c = plain.charAt(i);
            if (Character.isDigit(c) && key.length() == 1 && key.charAt(0) == '0') {
                key.setCharAt(0, c);
            } else if (Character.isLetterOrDigit(c) || Character.isSurrogate(c) || c == '〇') {
                key.append(c);
            }
        }
        return key.toString();
    }

    private static Map<String, String> byNumber() {
        Map<String, String> codes = new HashMap<>();
        Pattern.compile("\\s+")
                .splitAsStream(NUMBERS)
                .forEach(entry -> codes.put(entry.substring(2), entry.substring(0, 2)));
        return Map.copyOf(codes);
    }
}
