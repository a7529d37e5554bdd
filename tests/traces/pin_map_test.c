#include "tests/support/tool.h"
#include "traces/pins/pin_map.h"

#include <stdlib.h>

TestSuite(pin_map, IN_SCRATCH);

/* The map, or the error, for channels of these names. */
static struct error map_of(const char *names, const char *request)
{
    struct trace *trace = calloc(1, sizeof *trace);
    cr_assert(trace);
    trace->input = (struct input){.name = "in", .fd = -1};
    struct error result;
    char list[512];
    text_set(list, sizeof list, "%s", names);
    char *rest = list;
    for (const char *name; (name = text_next_item(&rest, ","));)
        cr_assert(trace_add_channel(trace, name, trace->channel_count, &result));
    struct pin_map map;
    if (pin_map_find(&map, trace, request, &result))
        text_set(result.text, sizeof result.text, "%s", pin_map_text(&map, trace).text);
    trace_close(trace);
    return result;
}

Test(pin_map, usual_names_are_found)
{
    const char *cases[][2] = {
        {"CS#,D/C,RES,SCLK,SDI", "cs=CS#,dc=D/C,rst=RES,sck=SCLK,mosi=SDI"},
        {"TFT_CSX,lcd_a0,nRESET,CLK,DIN,SDO", "cs=TFT_CSX,dc=lcd_a0,rst=nRESET,sck=CLK,mosi=DIN,miso=SDO"},
        {"SCL,SDA,RS,BLK", "dc=RS,sck=SCL,mosi=SDA,bl=BLK"},
        {"/CS,DC/RS,SDI(MOSI),SCK,LED,SDO(MISO)",
         "cs=/CS,dc=DC/RS,sck=SCK,mosi=SDI(MOSI),miso=SDO(MISO),bl=LED"},
        {"SCL,SDA,INT", "tp_scl=SCL,tp_sda=SDA,tp_int=INT"},
        {"SCK,MOSI,DC,SCL,SDA,CTP_RST", "dc=DC,sck=SCK,mosi=MOSI,tp_scl=SCL,tp_sda=SDA,tp_rst=CTP_RST"},
        {"tb.clk,tb.rst,tb.dut.sck,tb.dut.lcd_rst_n", "rst=lcd_rst_n,sck=sck"},
        {"D0,D1,SCK", "sck=SCK"},
        {"DB0,data[1],WRX,RD_N", "wr=WRX,rd=RD_N,d0=DB0,d1=data[1]"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect_text(map_of(cases[i][0], "").text, cases[i][1]);
}

Test(pin_map, the_user_has_the_last_word)
{
    expect_text(map_of("CS,DC,D2,D3", "dc=CS, sck=d2,mosi=3").text, "dc=CS,sck=D2,mosi=D3");
    expect_text(map_of("CS,RST", "rst=none").text, "cs=CS");
    expect_text(map_of("a.cs,b.cs", "cs=b.cs").text, "cs=b.cs");
    expect_text(map_of("P1[0],P1[1],x", "d=P1,wr=x").text, "wr=x,d0=P1[0],d1=P1[1]");
}

Test(pin_map, doubt_and_slips_are_refused)
{
    const char *cases[][3] = {
        {"a.cs,b.cs", "", "cs could be channel a.cs or b.cs"},
        {"A,B", "cs=C", "its channels are A, B"},
        {"A,B", "chip=A", "unknown pin 'chip'"},
        {"A,B", "cs", "not PIN=CHANNEL"},
        {"A,B", "cs=A,cs=B", "cs is given twice"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct error result = map_of(cases[i][0], cases[i][1]);
        expect_contains(result.text, cases[i][2]);
    }
}
