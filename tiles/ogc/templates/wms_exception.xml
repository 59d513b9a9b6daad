<?xml version="1.0" encoding="UTF-8"?>
{% if modern %}
<ServiceExceptionReport version="1.3.0" xmlns="http://www.opengis.net/ogc">
  <ServiceException code="{{ error.code }}" locator="{{ error.locator }}">{{ error | string }}</ServiceException>
{% else %}
<ServiceExceptionReport version="1.1.1">
  <ServiceException code="{{ error.code }}">{{ error | string }}</ServiceException>
{% endif %}
</ServiceExceptionReport>
