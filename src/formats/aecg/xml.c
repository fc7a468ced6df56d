#include "formats/aecg/xml.h"

#include <glib/gi18n.h>
#include <libxml/SAX2.h>
#include <libxml/parser.h>

#include "base/error.h"

/* The parser asks for 4 kB at a time, which would be as many system calls. */
enum {
    BUFFER_BYTES = 256 * 1024,
};

typedef struct {
    IsoInput *input;
    const IsoJob *job;
    gint64 offset; /* of the buffer's end in the file */
    char *buffer;
    gsize used;
    gsize filled;
    guint elements;
    GError *error; /* the first */
} Parse;

static gboolean fill_buffer(Parse *parse)
{
    gint64 size = iso_input_get_size(parse->input);
    gboolean at_start = parse->offset == 0;

    parse->used = 0;
    parse->filled = MIN(BUFFER_BYTES, size - parse->offset);
    if (!iso_job_step(parse->job, (double)parse->offset / (double)MAX(size, 1), &parse->error) ||
        !iso_input_read(parse->input, parse->offset, parse->buffer, parse->filled, &parse->error))
        return FALSE;
    parse->offset += (gint64)parse->filled;
    /* Blank lines before the declaration are against the standard and do no harm. */
    while (at_start && parse->used < parse->filled && g_ascii_isspace(parse->buffer[parse->used]))
        parse->used++;
    return TRUE;
}

static int read_bytes(void *data, char *out, int room)
{
    Parse *parse = data;

    if (parse->error || (parse->used == parse->filled && !fill_buffer(parse)))
        return -1;

    gsize count = MIN((gsize)room, parse->filled - parse->used);
    memcpy(out, parse->buffer + parse->used, count);
    parse->used += count;
    return (int)count;
}

static void keep_error(void *data, xmlError *problem)
{
    Parse *parse = data;

    if (parse->error || problem->level < XML_ERR_FATAL)
        return;

    g_autofree char *cause = g_utf8_make_valid(problem->message ? problem->message : "", -1);
    iso_fail(&parse->error, ISO_ERROR_DAMAGED, _("The XML is damaged in line %d: %s"),
             problem->line, g_strstrip(g_strdelimit(cause, "\n", ' ')));
}

static void stop(xmlParserCtxt *context, IsoError code, const char *message)
{
    Parse *parse = context->_private;

    if (!parse->error)
        iso_fail(&parse->error, code, "%s", message);
    xmlStopParser(context);
}

static void refuse_entity(void *context, const xmlChar *name, int type, const xmlChar *public_id,
                          const xmlChar *system_id, xmlChar *content)
{
    stop(context, ISO_ERROR_UNSUPPORTED,
         _("The XML declares entities. They are not safe to read, and aECG needs none."));
}

static void start_element(void *data, const xmlChar *name, const xmlChar *prefix,
                          const xmlChar *uri, int namespace_count, const xmlChar **namespaces,
                          int attribute_count, int default_count, const xmlChar **attributes)
{
    xmlParserCtxt *context = data;
    Parse *parse = context->_private;

    if (context->nodeNr >= ISO_XML_MAX_DEPTH || ++parse->elements > ISO_XML_MAX_ELEMENTS) {
        g_autofree char *message =
            g_strdup_printf(_("The XML is past the limit of %d elements or %d levels."),
                            ISO_XML_MAX_ELEMENTS, ISO_XML_MAX_DEPTH);
        stop(context, ISO_ERROR_LIMIT, message);
        return;
    }
    xmlSAX2StartElementNs(context, name, prefix, uri, namespace_count, namespaces, attribute_count,
                          default_count, attributes);
}

static gpointer start_library(gpointer unused)
{
    xmlInitParser();
    return NULL;
}

xmlDoc *iso_xml_parse(IsoInput *input, const IsoJob *job, GError **error)
{
    /* HUGE admits a day's digits in one element. The limits that it lifts are replaced above. */
    const int options = XML_PARSE_NONET | XML_PARSE_HUGE | XML_PARSE_NOCDATA | XML_PARSE_COMPACT;
    static GOnce library = G_ONCE_INIT;

    if (iso_input_get_size(input) > ISO_XML_MAX_BYTES) {
        iso_fail(error, ISO_ERROR_LIMIT, _("The file is larger than the limit of %d MiB."),
                 (int)(ISO_XML_MAX_BYTES >> 20));
        return NULL;
    }
    g_once(&library, start_library, NULL);

    g_autofree char *buffer = g_malloc(BUFFER_BYTES);
    Parse parse = {input, job, .buffer = buffer};
    xmlParserCtxt *context = xmlNewParserCtxt();
    context->_private = &parse;
    context->sax->entityDecl = refuse_entity;
    context->sax->startElementNs = start_element;
    context->sax->externalSubset = NULL;

    xmlSetStructuredErrorFunc(&parse, keep_error); /* for this thread alone */
    g_autoptr(xmlDoc) document =
        xmlCtxtReadIO(context, read_bytes, NULL, &parse, NULL, NULL, options);
    xmlSetStructuredErrorFunc(NULL, NULL);
    xmlFreeParserCtxt(context);
    xmlResetLastError();

    if (parse.error) {
        g_propagate_error(error, parse.error);
        return NULL;
    }
    if (!document || !xmlDocGetRootElement(document)) {
        iso_fail(error, ISO_ERROR_DAMAGED, _("The XML is damaged."));
        return NULL;
    }
    return g_steal_pointer(&document);
}

char *iso_xml_sniff_root(const guint8 *head, gsize size)
{
    g_autoptr(GString) text = g_string_sized_new(size);

    /* Leaving out all but ASCII drops a byte-order mark and makes UTF-16 readable. */
    for (gsize i = 0; i < size; i++) {
        if (head[i] != 0 && head[i] < 0x80)
            g_string_append_c(text, (char)head[i]);
    }

    const char *at = g_strchug(text->str);
    while (at && *at == '<' && (at[1] == '?' || at[1] == '!')) {
        at = g_str_has_prefix(at, "<!--") ? strstr(at, "-->") : at + 1;
        at = at ? strchr(at, '<') : NULL;
    }
    if (!at || *at != '<')
        return NULL;

    gsize length = strcspn(++at, " \t\r\n/>");
    const char *colon = memchr(at, ':', length);
    return colon ? g_strndup(colon + 1, at + length - colon - 1) : g_strndup(at, length);
}

static gboolean has_name(const xmlNode *node, const char *name, gsize length)
{
    return node->type == XML_ELEMENT_NODE && strncmp((const char *)node->name, name, length) == 0 &&
           node->name[length] == '\0';
}

gboolean iso_xml_is(const xmlNode *node, const char *name)
{
    return node && has_name(node, name, strlen(name));
}

xmlNode *iso_xml_find(const xmlNode *node, const char *path)
{
    gsize length = strcspn(path, "/");

    for (xmlNode *child = node ? node->children : NULL; child; child = child->next) {
        if (has_name(child, path, length))
            return path[length] ? iso_xml_find(child, path + length + 1) : child;
    }
    return NULL;
}

static xmlNode *search_wrappers(const xmlNode *node, const char *wrapper, const char *name)
{
    for (; node; node = node->next) {
        xmlNode *found = iso_xml_is(node, wrapper) ? iso_xml_find(node, name) : NULL;
        if (found)
            return found;
    }
    return NULL;
}

xmlNode *iso_xml_first(const xmlNode *parent, const char *wrapper, const char *name)
{
    return parent ? search_wrappers(parent->children, wrapper, name) : NULL;
}

xmlNode *iso_xml_next(const xmlNode *previous)
{
    const char *name = (const char *)previous->name;

    /* The schema has one in each wrapper, but some writers put all into one. */
    for (xmlNode *sibling = previous->next; sibling; sibling = sibling->next) {
        if (iso_xml_is(sibling, name))
            return sibling;
    }
    return search_wrappers(previous->parent->next, (const char *)previous->parent->name, name);
}

const char *iso_xml_attribute(const xmlNode *node, const char *name)
{
    for (const xmlAttr *attribute = node ? node->properties : NULL; attribute;
         attribute = attribute->next) {
        if (strcmp((const char *)attribute->name, name) == 0) {
            const xmlChar *value = attribute->children ? attribute->children->content : NULL;
            return value && *value ? (const char *)value : NULL;
        }
    }
    return NULL;
}

const char *iso_xml_attribute_at(const xmlNode *node, const char *path, const char *name)
{
    return iso_xml_attribute(iso_xml_find(node, path), name);
}

char *iso_xml_text(const xmlNode *node)
{
    xmlChar *content = node ? xmlNodeGetContent(node) : NULL;
    char *text = content && *g_strstrip((char *)content) ? g_strdup((char *)content) : NULL;

    xmlFree(content);
    return text;
}

char *iso_xml_join_parts(const xmlNode *node, const char *name)
{
    g_autoptr(GString) joined = g_string_new(NULL);

    for (const xmlNode *part = node ? node->children : NULL; part; part = part->next) {
        gboolean wanted = name ? iso_xml_is(part, name) : part->type != XML_COMMENT_NODE;
        g_autofree char *text = wanted ? iso_xml_text(part) : NULL;
        if (text)
            g_string_append_printf(joined, "%s%s", joined->len ? " " : "", text);
    }
    return joined->len ? g_strdup(joined->str) : NULL;
}
